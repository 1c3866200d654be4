package io.dowser.table.internal.values;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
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
                "Mar 2024",
                "01-Mar-24",
                "2024-Mar-01",
                "Mar  1 2024 12:00AM",
                "Mar  1 2024 12:00:00:000AM",
                "2024-03-01-00.00.00.000000",
                "01-MAR-24 12.00.00.000000000 AM",
                "01MAR2024:00:00:00",
                "01/Mar/2024:02:00:00 +0200",
                "Fri Mar  1 00:00:00 2024",
                "Fri Mar 01 00:00:00 UTC 2024",
                "Thu Feb 29 19:00:00 -0500 2024",
                "20240301T000000Z",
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
                "Mar 10 12:10:45",
                "May 12024",
                "1.2.3",
                "25:30",
                "09:00-17:00",
                "1:2",
                "5 kg",
                "$5%",
                "(-5)",
                "-5-",
                "(5",
                "$05",
                "USD5",
                "XYZ 5",
                "true",
                "2024-03-01-08:05",
                "2024-03-01 08:05:00:1",
                "0x1F",
                "1e",
                "01.5",
                "info",
                "2024-01-01 13:00 PM",
                "13/13/2024"))
        .noneMatch(Spellings::isValue);
  }

  @Test
  public void ledgersWriteSignsAndUnitsOnEitherSide() {
    assertThat(
            List.of(
                "-$1,200.50",
                "$-1200.5",
                "($1,200.50)",
                "$ (1,200.50)",
                "1200.5- $",
                "\u22121200.5$",
                "(1200.5)"))
        .allMatch(text -> value("number:1,234.5$", text).equals("-1200.5"));
    assertThat(value("number:$1,234.5", "$.50")).isEqualTo("0.5");
    assertThat(value("number:1.234,5€", "1.009,50\u00A0€")).isEqualTo("1009.5");
    assertThat(value("number:1,234.5%", "45 %")).isEqualTo("45");
    assertThat(value("number:1,234.5Rs.", "Rs.50")).isEqualTo("50");
    assertThat(value("number:1,234.5-", "20.00-")).isEqualTo("-20");
    assertThat(key("number:1,234.5$", "€5")).isNull();
    assertThat(key("number:1,234.5%", "0.45")).isNull();
    assertThat(key("number:1,234.5-", "$5")).isNull();
    assertThat(key("number", "(5)")).isNull();
  }

  @Test
  public void timesOfDayLieOnTheFirstDayOf1970() {
    assertThat(
            List.of(
                "17:00",
                "5:00 PM",
                "5pm",
                "5:00\u202FPM",
                "5:00 p.m.",
                "18:00:00+01",
                "17:00:00.000"))
        .allMatch(text -> Arrays.equals(key("date:time", text), key("date", "1970-01-01T17:00")));
    assertThat(CellFormats.TIME.show(key("date:time", "12:00 AM"))).isEqualTo("00:00:00");
    assertThat(CellFormats.TIME.show(key("date:time", "24:00"))).isEqualTo("24:00:00");
    assertThat(CellFormats.TIME.show(key("date:time", "9:05"))).isEqualTo("09:05:00");
  }

  @Test
  public void yearsOfTwoDigitsCountFromAFirstYear() {
    assertThat(value("date:dmy", "31/12/68")).isEqualTo("2068-12-31");
    assertThat(value("date:mdy", "1/2/69")).isEqualTo("1969-01-02");
    assertThat(value("date:dmy:1930", "31.12.68")).isEqualTo("1968-12-31");
    assertThat(value("date:1900", "1-Mar-24")).isEqualTo("1924-03-01");
    assertThat(value("date:dd/MM/yy", "31/12/99")).isEqualTo("2099-12-31");
  }

  @Test
  public void mixedDatesFitOnlyWhereTheCellLeavesNoDoubt() {
    assertThat(List.of("15/01/2024", "01/15/2024", "2024-01-15"))
        .allMatch(text -> value("date:mixed", text).equals("2024-01-15"));
    assertThat(value("date:mixed", "02/02/2024")).isEqualTo("2024-02-02");
    assertThat(key("date:mixed", "01/02/2024")).isNull();
  }

  @Test
  public void infinitiesLieBeyondAllDates() {
    assertThat(List.of("-infinity", "-15000-01-01", "+19000-12-31T23:59:59.9", "Infinity"))
        .map(text -> key("date", text))
        .isSortedAccordingTo(Arrays::compareUnsigned);
    assertThat(value("date:dmy", "-Infinity")).isEqualTo("-infinity");
    assertThat(value("date", "infinity")).isEqualTo("infinity");
  }

  @Test
  public void cellsThatOnlyLookLikeValuesAreKnownAsSuch() {
    assertThat(
            List.of(
                "12 kg",
                "0457",
                "<0.5",
                "kr 1.200,50",
                "€5",
                "25:30",
                "31-01-24",
                "13/13/2024",
                "2024-01-31 09:00 EST",
                "March 45, 2024",
                "R$ 5"))
        .allMatch(CellFormatsTest::looksLikeValue);
    assertThat(
            List.of(
                "Oslo",
                "A320",
                "232-7667",
                "10.0.0.1",
                "123-45-6789",
                "12 Main Street",
                "Customer#001",
                "SKU-12",
                "Mayor 5",
                "-"))
        .noneMatch(CellFormatsTest::looksLikeValue);
  }

  @Test
  public void everyReadingThatInferenceFindsIsOneThatItsNamedFormatHas() {
    Random random = new Random(2);
    List<String> parts =
        List.of(
            "0", "1", "5", "12", "13", "123", "2024", ".", ".", ",", "e", "-", "/", "/", ":", "(",
            ")", "$", "%", " ", "Mar", "PM");
    long seen = 0;
    for (int i = 0; i < 200_000; i++) {
      String cell =
          random
              .ints(1 + random.nextInt(5), 0, parts.size())
              .mapToObj(parts::get)
              .collect(Collectors.joining())
              .strip();
      byte[] text = cell.getBytes(UTF_8);
      Spellings spellings = new Spellings(true);
      long bits = text.length == 0 ? 0 : spellings.of(text, 0, text.length, Spellings.ALL);
      seen |= bits;
      for (CellFormat format : Spellings.formats(bits, spellings.unit())) {
        byte[] key = key(format.name(), cell);
        assertThat(key).as("%s as %s", cell, format.name()).isNotNull();
        if (WrittenForms.isUsual(format.type(), text, 0, text.length)) {
          assertThat(WrittenForms.usual(format.type(), key)).isEqualTo(cell);
        }
      }
      for (CellFormat format :
          List.of(CellFormats.NUMBER, CellFormats.GROUPED, CellFormats.DECIMAL_COMMA)) {
        if (text.length > 0 && key(format.name(), cell) != null) {
          assertThat(Spellings.formats(bits, "")).as(cell).contains(format);
        }
      }
    }
    assertThat(seen).isEqualTo(Spellings.ALL & ~Spellings.BOOLEANS);
  }

  private static boolean looksLikeValue(String cell) {
    byte[] text = cell.getBytes(UTF_8);
    return LookAlikes.isValue(text, 0, text.length, new Spellings(false));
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
