package io.dowser.table.internal.values;

import io.dowser.avro.ColumnType;
import java.util.List;

/**
 * The usual spellings of dates, each with an optional time and offset. They read bytes, since
 * DateTimeFormatter would need a String, and an exception for each cell that is no date.
 */
final class DateFormat implements CellFormat {
  /** Those that can be read in one way only: 2024-01-31, 2024/1/31, 31 Jan 2024, May 3, 2024. */
  static final DateFormat PLAIN = new DateFormat("date");

  /** 31/01/2024, 31-1-2024 and 31.01.2024. */
  static final DateFormat DAY_FIRST = new DateFormat("date:dmy");

  /** 01/31/2024 and 1-31-2024. */
  static final DateFormat MONTH_FIRST = new DateFormat("date:mdy");

  private final String name;

  private DateFormat(String name) {
    this.name = name;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public ColumnType type() {
    return ColumnType.DATE;
  }

  @Override
  public boolean read(byte[] text, int from, int to, KeyBuffer key) {
    return read(new DateScanner(text, from, to, 4), key);
  }

  /** Tells whether a cell would be a date if its year had four digits, and not two. */
  static boolean hasShortYear(byte[] text, int from, int to, KeyBuffer key) {
    for (DateFormat format : List.of(PLAIN, DAY_FIRST, MONTH_FIRST)) {
      if (format.read(new DateScanner(text, from, to, 2), key)) {
        return true;
      }
    }
    return false;
  }

  private boolean read(DateScanner scanner, KeyBuffer key) {
    if (this == PLAIN) {
      return yearFirst(scanner, key) || monthByName(scanner.rewind(), key);
    }
    int first = scanner.number(1, 2);
    char mark = scanner.takeAny(this == DAY_FIRST ? "/-." : "/-");
    int second = scanner.number(1, 2);
    int year = mark != DateScanner.NOTHING && scanner.take(mark) ? scanner.year() : -1;
    return year >= 0
        && (this == DAY_FIRST
            ? scanner.finish(year, second, first, key)
            : scanner.finish(year, first, second, key));
  }

  private static boolean yearFirst(DateScanner scanner, KeyBuffer key) {
    // ISO 8601 gives a sign to the years that four digits cannot spell.
    char sign = scanner.takeAny("+-");
    int year = scanner.number(4, sign == DateScanner.NOTHING ? 4 : 5);
    char mark = scanner.takeAny("-/.");
    int month = scanner.number(1, 2);
    return year >= 0
        && mark != DateScanner.NOTHING
        && scanner.take(mark)
        && scanner.finish(sign == '-' ? -year : year, month, scanner.number(1, 2), key);
  }

  private static boolean monthByName(DateScanner scanner, KeyBuffer key) {
    scanner.weekday();
    int month = scanner.month();
    int day = scanner.day();
    month = month < 0 ? scanner.month() : month;
    int year = scanner.year();
    return year >= 0 && scanner.finish(year, month, day, key);
  }
}
