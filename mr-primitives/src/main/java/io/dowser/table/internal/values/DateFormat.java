package io.dowser.table.internal.values;

import io.dowser.avro.ColumnType;

/**
 * The usual spellings of dates, each with an optional time and offset. They read bytes, since
 * DateTimeFormatter would need a String, and an exception for each cell that is no date.
 *
 * <p>All read the spellings that have one reading, such as 2024-01-31 and 31 Jan 2024. They differ
 * in how they read a day and a month that are both numbers and stand before the year.
 *
 * @param firstYear the earliest year that two digits stand for
 */
record DateFormat(Order order, int firstYear) implements CellFormat {
  /** POSIX reads two digits as the years from this one on. */
  static final int USUAL_FIRST_YEAR = 1969;

  /** Which of two numbers is the day. */
  enum Order {
    /** Such dates do not fit. */
    NONE("date"),
    /** 31/01/2024, 31-1-2024 and 31.01.2024. */
    DAY_FIRST("date:dmy"),
    /** 01/31/2024 and 1-31-2024. */
    MONTH_FIRST("date:mdy"),
    /** Either, where the cell itself leaves no doubt. */
    EITHER("date:mixed");

    final String typeName;

    Order(String typeName) {
      this.typeName = typeName;
    }
  }

  @Override
  public String name() {
    return order.typeName + (firstYear == USUAL_FIRST_YEAR ? "" : ":" + firstYear);
  }

  @Override
  public ColumnType type() {
    return ColumnType.DATE;
  }

  @Override
  public boolean readsIsoDates() {
    return true;
  }

  @Override
  public boolean read(byte[] text, int from, int to, KeyBuffer key) {
    DateScanner scanner = new DateScanner(text, from, to);
    return readNumeric(scanner, order, key) != DateScanner.NOTHING || readUnambiguous(scanner, key);
  }

  /** Reads a spelling that has one reading. */
  boolean readUnambiguous(DateScanner scanner, KeyBuffer key) {
    return yearFirst(scanner.rewind(), key)
        || monthByName(scanner.rewind(), key)
        || infinity(scanner.rewind(), key);
  }

  /** Reads two numbers and a year. Returns the mark between them, or nothing if they do not fit. */
  char readNumeric(DateScanner scanner, Order wanted, KeyBuffer key) {
    if (wanted == Order.NONE) {
      return DateScanner.NOTHING;
    }
    int first = scanner.rewind().number(1, 2);
    char mark = scanner.takeAny("/-.");
    int second = scanner.number(1, 2);
    if (mark == DateScanner.NOTHING || !scanner.take(mark)) {
      return DateScanner.NOTHING;
    }
    int year = scanner.year(firstYear);
    boolean dayFirst =
        wanted == Order.DAY_FIRST || (wanted == Order.EITHER && (first > 12 || first == second));
    boolean fits =
        year >= 0
            && (dayFirst
                ? scanner.finish(year, second, first, key)
                : mark != '.'
                    && (wanted == Order.MONTH_FIRST || second > 12)
                    && scanner.finish(year, first, second, key));
    return fits ? mark : DateScanner.NOTHING;
  }

  private static boolean yearFirst(DateScanner scanner, KeyBuffer key) {
    // ISO 8601 gives a sign to the years that four digits cannot spell.
    char sign = scanner.takeAny("+-");
    int year = scanner.number(4, sign == DateScanner.NOTHING ? 4 : 5);
    if (year < 0) {
      return false;
    }
    if (sign == DateScanner.NOTHING && scanner.digits() == 4) {
      return scanner.finishBasic(year, scanner.number(2, 2), scanner.number(2, 2), key);
    }
    char mark = scanner.takeAny("-/.");
    int month = scanner.number(1, 2);
    boolean hasMonth = month >= 0 ? scanner.take(mark) : (month = scanner.month()) > 0;
    return mark != DateScanner.NOTHING
        && hasMonth
        && scanner.finish(sign == '-' ? -year : year, month, scanner.number(1, 2), key);
  }

  private boolean monthByName(DateScanner scanner, KeyBuffer key) {
    boolean hasWeekday = scanner.weekday();
    int month = scanner.month();
    if (month > 0 && !hasWeekday && scanner.digits() == 4) {
      int year = scanner.number(4, 4);
      return scanner.atEnd() && scanner.finish(year, month, 1, key);
    }
    int day = scanner.day();
    month = month < 0 ? scanner.month() : month;
    if (day < 0 || month < 0) {
      return false;
    }
    if (scanner.atTime()) {
      return scanner.finishWithYear(month, day, key);
    }
    int year = scanner.year(firstYear);
    return year >= 0 && scanner.finish(year, month, day, key);
  }

  private static boolean infinity(DateScanner scanner, KeyBuffer key) {
    boolean negative = scanner.takeAny("+-") == '-';
    boolean found = scanner.takeWord("INFINITY") && scanner.atEnd();
    if (found) {
      DateKeys.writeInfinity(negative, key);
    }
    return found;
  }
}
