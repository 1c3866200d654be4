package io.dowser.table.internal.values;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Explains why something that its author takes for a date is none. A hint is empty, or else whole
 * sentences with a space before them.
 */
public final class DateHints {
  /** Excel counts a 29 February 1900, so its later days are counted from here. */
  private static final LocalDate EXCEL_DAY_0 = LocalDate.of(1899, 12, 30);

  private static final String EXPORT =
      " Give the column a date format in Excel, and export it again.";

  /** The years 1927 to 2118. */
  private static final Pattern SERIAL = Pattern.compile("([1-7]\\d{4})([.,]\\d+)?");

  private static final Pattern ZONE =
      Pattern.compile("\\d:\\d\\d[\\d:.,]* ?(?:[AaPp][Mm] )?(?!GMT)([A-Z]{1,4}T|MS[KD])\\b");

  private DateHints() {}

  /** Returns the hint for a cell that should be a date: a time with a zone, or a serial number. */
  public static String forCell(String cell) {
    Matcher serial = SERIAL.matcher(cell.strip());
    if (serial.matches()) {
      return " %s may be Excel's serial number for the date %s.%s"
          .formatted(serial.group(), EXCEL_DAY_0.plusDays(Long.parseLong(serial.group(1))), EXPORT);
    }
    Matcher zone = ZONE.matcher(cell);
    if (!zone.find()) {
      return "";
    }
    return zone.group(1).equals(ZoneNames.AMBIGUOUS)
        ? " IST is a time zone of India, of Ireland and of Israel. Export offsets instead, or give a date:PATTERN with 'IST' in quotes, which reads the times as UTC."
        : " %s is a time zone, which needs a type with z, such as \"date:yyyy-MM-dd HH:mm:ss z\"."
            .formatted(zone.group(1));
  }

  /** Returns the hint for a constant that is compared with a column of numbers, if it is a date. */
  public static String forConstant(String constant) {
    byte[] text = constant.strip().getBytes(UTF_8);
    KeyBuffer key = new KeyBuffer();
    if (!CellFormats.MIXED_DATES.read(text, 0, text.length, key)
        || !(DateKeys.value(key.bytes(), 0, key.length()) instanceof BigDecimal second)) {
      return "";
    }
    LocalDate day =
        LocalDate.ofEpochDay(Math.floorDiv(second.longValue(), DateKeys.SECONDS_PER_DAY));
    return " If the column holds Excel's serial numbers for dates, %s is %d.%s"
        .formatted(day, ChronoUnit.DAYS.between(EXCEL_DAY_0, day), EXPORT);
  }
}
