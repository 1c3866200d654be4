package io.dowser.table.internal.values;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.Test;

public class ZoneNamesTest {
  @Test
  public void theHourThatComesTwiceIsToldApartByItsZonesName() {
    assertThat(utc("z", "2023-11-05 01:20 EDT")).isEqualTo("2023-11-05T05:20:00");
    assertThat(utc("z", "2023-11-05 01:20 EST")).isEqualTo("2023-11-05T06:20:00");
    assertThat(utc("z", "2023-11-05 01:20 pst")).isEqualTo("2023-11-05T09:20:00");
    assertThat(utc("z", "2023-10-29 02:20 CEST")).isEqualTo("2023-10-29T00:20:00");
    assertThat(utc("z", "2023-10-29 02:20 CET")).isEqualTo("2023-10-29T01:20:00");
    assertThat(utc("z", "2023-10-29 01:20 BST")).isEqualTo("2023-10-29T00:20:00");
    assertThat(utc("z", "2023-10-29 01:20 GMT")).isEqualTo("2023-10-29T01:20:00");
    assertThat(utc("z", "2023-04-02 02:20 ACDT")).isEqualTo("2023-04-01T15:50:00");
    assertThat(utc("z", "2023-04-02 02:20 ACST")).isEqualTo("2023-04-01T16:50:00");
    assertThat(utc("zzzz", "2023-11-05 01:20 Eastern Standard Time"))
        .isEqualTo("2023-11-05T06:20:00");
    assertThat(utc("zzzz", "2023-10-29 01:20 British Summer Time"))
        .isEqualTo("2023-10-29T00:20:00");
  }

  @Test
  public void aNameKeepsItsOffsetAllYear() {
    assertThat(utc("z", "2023-07-01 12:00 MST")).isEqualTo("2023-07-01T19:00:00");
    assertThat(utc("z", "2023-01-01 12:00 EEST")).isEqualTo("2023-01-01T09:00:00");
    assertThat(utc("z", "2023-07-01 12:00 UTC")).isEqualTo("2023-07-01T12:00:00");
  }

  @Test
  public void aPlaceFollowsItsRulesUnlessAnOffsetStandsBesideIt() {
    assertThat(utc("z", "2023-07-01 12:00 ET")).isEqualTo("2023-07-01T16:00:00");
    assertThat(utc("VV", "2023-07-01 12:00 EST5EDT")).isEqualTo("2023-07-01T16:00:00");
    assertThat(utc("z", "2023-07-01 12:00 GMT+02:00")).isEqualTo("2023-07-01T10:00:00");
    assertThat(utc("XXX VV", "2023-10-29 02:20 +01:00 Europe/Rome"))
        .isEqualTo("2023-10-29T01:20:00");
  }

  @Test
  public void aNameOfSeveralZonesFitsOnlyAsALiteral() {
    assertThat(utc("z", "2023-07-01 12:00 IST")).isNull();
    assertThat(utc("'IST'", "2023-07-01 12:00 IST")).isEqualTo("2023-07-01T12:00:00");
  }

  private static String utc(String zonePattern, String cell) {
    byte[] text = cell.getBytes(UTF_8);
    KeyBuffer key = new KeyBuffer();
    return CellFormats.named("date:yyyy-MM-dd HH:mm " + zonePattern).read(text, 0, text.length, key)
        ? DateKeys.show(Arrays.copyOf(key.bytes(), key.length()))
        : null;
  }
}
