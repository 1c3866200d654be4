package io.dowser.table.internal.values;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.Test;

public class DateHintsTest {
  @Test
  public void aSerialNumberIsShownAsItsDate() {
    assertThat(DateHints.forCell("44986")).contains("Excel's serial number", "2023-03-01");
    assertThat(DateHints.forCell("36526.75")).contains("2000-01-01");
    assertThat(DateHints.forConstant("2023-03-01")).contains("Excel's serial", "is 44986.");
    assertThat(DateHints.forConstant("1 Jan 2000 18:00")).contains("is 36526.");
  }

  @Test
  public void aZoneAfterATimeIsNamedWithThePatternThatReadsIt() {
    assertThat(DateHints.forCell("2023-03-01 09:15:00 PST")).contains("PST is a time zone", " z");
    assertThat(DateHints.forCell("Wed Mar 1 09:15:00 CEST 2023")).contains("CEST is a time zone");
    assertThat(DateHints.forCell("3/1/2023 9:15 PM ET")).contains("ET is a time zone");
    assertThat(DateHints.forCell("2023-03-01 09:15 IST")).contains("India", "offsets");
  }

  @Test
  public void otherTextGetsNoHint() {
    for (String text : List.of("", "7", "20230301", "04512", "EST", "9:15 PM", "25:00 GMT")) {
      assertThat(DateHints.forCell(text)).as(text).isEmpty();
    }
    for (String text : List.of("", "44986", "soon", "infinity")) {
      assertThat(DateHints.forConstant(text)).as(text).isEmpty();
    }
  }
}
