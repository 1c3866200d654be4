package io.dowser.table.internal.values;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.Test;

public class CellFormatsTest {
  @Test
  public void numberKeysOrderAsTheirNumbers() {
    Random random = new Random(1);
    BigDecimal last = BigDecimal.ZERO;
    for (int i = 0; i < 5000; i++) {
      BigDecimal size =
          new BigDecimal(
              new BigInteger(random.nextInt(80), random), random.nextInt(i % 9 == 0 ? 600 : 6) - 3);
      BigDecimal next = random.nextBoolean() ? size : size.negate();

      int order =
          Arrays.compareUnsigned(
              key("number", last.toString()), key("number", next.toPlainString()));

      assertThat(Integer.signum(order)).as("%s and %s", last, next).isEqualTo(last.compareTo(next));
      assertThat(new BigDecimal(value("number", next.toString()))).isEqualByComparingTo(next);
      last = next;
    }
  }

  @Test
  public void infinitiesLieBeyondAllNumbers() {
    assertThat(
            List.of(
                key("number", "-Inf"),
                key("number", "-1e999"),
                key("number", "1e999"),
                key("number", "∞")))
        .isSortedAccordingTo(Arrays::compareUnsigned);
    assertThat(value("number", "+INFINITY")).isEqualTo("Infinity");
  }

  @Test
  public void thousandsAndDecimalMarks() {
    assertThat(List.of("-1,234,567.50", "-1'234'567.5", "\u22121 234 567.5", "-1234567.5"))
        .allMatch(text -> value("number:1,234.5", text).equals("-1234567.5"));
    assertThat(List.of("1.234,5", "1\u202F234,50", "1234,5", "1,2345e3"))
        .allMatch(text -> value("number:1.234,5", text).equals("1234.5"));
    assertThat(List.of("1,5", "1,2345", "1234,567", "0,123", "1,234 567", ",123", "-", "."))
        .allMatch(text -> key("number:1,234.5", text) == null);
  }

  @Test
  public void theUsualSpellingsOfADateAreOneValue() {
    assertThat(
            List.of(
                "2024-03-01",
                "2024/3/1",
                "2024.03.01",
                "1 Mar 2024",
                "01-MAR-2024",
                "01Mar2024",
                "March 1st, 2024",
                "Fri, 01 Mar 2024 00:00:00 GMT",
                "2024-03-01T01:00:00+01:00",
                "2024-02-29 19:00 -0500",
                "2024-03-01 12:00:00.000 AM",
                "2024-03-01 00:00:00 UTC"))
        .allMatch(text -> value("date", text).equals("2024-03-01"));
    assertThat(value("date:dmy", "1.3.2024 13:05")).isEqualTo("2024-03-01T13:05:00");
    assertThat(value("date:mdy", "3/1/2024, 1:05 pm")).isEqualTo("2024-03-01T13:05:00");
    assertThat(value("date", "-0001-12-31T23:59:59.999999999Z"))
        .isEqualTo("-0001-12-31T23:59:59.999999999");
  }

  @Test
  public void lookalikesAreNoValues() {
    assertThat(
            List.of(
                "232-7667",
                "[1,5]",
                "2023-02-29",
                "2024-01",
                "May",
                "Mar 2024",
                "May 12024",
                "1.2.3",
                "12:30",
                "5%",
                "$5",
                "0x1F",
                "1e",
                "01.5",
                "info",
                "2024-01-01 13:00 PM",
                "13/13/2024"))
        .noneMatch(Spellings::isValue);
  }

  @Test
  public void theShortCutsOfInferenceAgreeWithTheFormats() {
    Random random = new Random(2);
    for (int i = 0; i < 20_000; i++) {
      StringBuilder cell = new StringBuilder("123".substring(random.nextInt(3)));
      random.ints(random.nextInt(6), 0, 7).forEach(c -> cell.append("015..,e".charAt(c)));
      byte[] text = cell.toString().getBytes(UTF_8);

      long bits = Spellings.of(text, 0, text.length, Spellings.ALL, new KeyBuffer());

      assertThat(Spellings.formats(bits))
          .as("%s", cell)
          .isEqualTo(
              CellFormats.INFERRED.stream()
                  .filter(format -> key(format.name(), cell.toString()) != null)
                  .toList());
    }
  }

  private static String value(String format, String text) {
    byte[] key = key(format, text);
    return key == null ? "no value" : CellFormats.show(CellFormats.named(format).type(), key);
  }

  private static byte[] key(String format, String text) {
    byte[] bytes = text.getBytes(UTF_8);
    KeyBuffer key = new KeyBuffer();
    return CellFormats.named(format).read(bytes, 0, bytes.length, key)
        ? Arrays.copyOf(key.bytes(), key.length())
        : null;
  }
}
