package io.dowser.table.internal.values;

import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.util.List;
import java.util.OptionalInt;

/** Reads the parts of a date from left to right. A part that is not there is negative. */
final class DateScanner {
  static final char NOTHING = 0;

  private static final List<String> MONTHS =
      List.of(
          "JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER"
              .split(" "));
  private static final List<String> WEEKDAYS =
      List.of("MONDAY TUESDAY WEDNESDAY THURSDAY FRIDAY SATURDAY SUNDAY".split(" "));
  private static final List<String> ORDINALS = List.of("ST", "ND", "RD", "TH");
  private static final int SHORTEST_NAME = 3;

  private final byte[] text;
  private final int start;
  private final int end;
  private int at;
  private int nanos;
  private boolean shortYear;

  DateScanner(byte[] text, int from, int to) {
    this.text = text;
    this.start = from;
    this.at = from;
    this.end = to;
  }

  DateScanner rewind() {
    at = start;
    nanos = 0;
    shortYear = false;
    return this;
  }

  boolean atEnd() {
    return at == end;
  }

  boolean take(char expected) {
    boolean found = at < end && text[at] == expected;
    at += found ? 1 : 0;
    return found;
  }

  /** Takes one of the characters and returns it, or else returns {@link #NOTHING}. */
  char takeAny(String expected) {
    return at < end && expected.indexOf(text[at]) >= 0 ? (char) text[at++] : NOTHING;
  }

  /** Takes a word that is given in upper case, in any case. */
  boolean takeWord(String word) {
    return takeStart(word, word.length());
  }

  /** Returns how many digits come next. */
  int digits() {
    return NumberFormat.skipDigits(text, at, end) - at;
  }

  int number(int leastDigits, int mostDigits) {
    int first = at;
    int value = 0;
    while (at < end && at - first < mostDigits && NumberFormat.isDigit(text[at])) {
      value = value * 10 + text[at++] - '0';
    }
    return at - first < leastDigits ? -1 : value;
  }

  /** Reads a year of four digits, or one of two as the first such year from a given one on. */
  int year(int firstYear) {
    shortYear = digits() == 2;
    return shortYear ? firstYear + Math.floorMod(number(2, 2) - firstYear, 100) : number(4, 4);
  }

  boolean hasShortYear() {
    return shortYear;
  }

  /** Reads a day as in "3rd, ". Digits that go on are no day. */
  int day() {
    int day = number(1, 3);
    for (String ending : ORDINALS) {
      if (takeWord(ending)) {
        break;
      }
    }
    skipPunctuation();
    return day;
  }

  /** Reads the English name of a month, or its first three letters or more. */
  int month() {
    return name(MONTHS);
  }

  boolean weekday() {
    return name(WEEKDAYS) > 0;
  }

  /** Tells whether hours and minutes come next. */
  boolean atTime() {
    int colon = at + digits();
    return colon > at && colon < end && text[colon] == ':' && text[at - 1] == ' ';
  }

  /** Reads the time that may follow a date, and writes the key if all of the text made sense. */
  boolean finish(int year, int month, int day, KeyBuffer key) {
    long second = 0;
    if (at < end) {
      // A colon leads to the time in SAS and in web server logs, and a dash in Db2.
      boolean dash = take('-');
      if (!dash && !take('T') && !take(':') && !skipSpaces() && !takeWord(", ")) {
        return false;
      }
      int time = dash && (at + 2 >= end || text[at + 2] != '.') ? -1 : time();
      OptionalInt offset = offset();
      if (time < 0 || offset.isEmpty()) {
        return false;
      }
      second = (long) time - offset.getAsInt();
    }
    return write(year, month, day, second, key);
  }

  /** Reads the time, the zone and the year with which C's ctime and Java's Date end a date. */
  boolean finishWithYear(int month, int day, KeyBuffer key) {
    int time = time();
    OptionalInt offset = at + 5 == end ? OptionalInt.of(0) : offset();
    skipSpaces();
    int year = number(4, 4);
    return time >= 0
        && offset.isPresent()
        && write(year, month, day, (long) time - offset.getAsInt(), key);
  }

  /** Reads the time of ISO 8601's basic form, such as T093000Z. */
  boolean finishBasic(int year, int month, int day, KeyBuffer key) {
    int time = take('T') ? clock(number(2, 2), number(2, 2), number(2, 2)) : -1;
    OptionalInt offset = offset();
    return time >= 0
        && offset.isPresent()
        && write(year, month, day, (long) time - offset.getAsInt(), key);
  }

  /** Reads a time of day, which lies on the first day of 1970. */
  boolean finishTimeOfDay(KeyBuffer key) {
    int mark = at + digits();
    boolean endOfDay = takeWord("24:00:00") || takeWord("24:00");
    int time = endOfDay ? DateKeys.SECONDS_PER_DAY : mark < end && text[mark] == '.' ? -1 : time();
    // Only after seconds is there an offset, lest the range 09:00-17:00 pass for a time.
    boolean hasSeconds = mark + 3 < at && text[mark + 3] == ':';
    OptionalInt offset = hasSeconds ? offset() : OptionalInt.of(0);
    return time >= 0
        && offset.isPresent()
        && write(1970, 1, 1, (long) time - offset.getAsInt(), key);
  }

  private boolean write(int year, int month, int day, long second, KeyBuffer key) {
    return at == end
        && (year >= 0 || text[start] == '-')
        && month >= 1
        && month <= 12
        && day >= 1
        && day <= Month.of(month).length(Year.isLeap(year))
        && DateKeys.write(
            LocalDate.of(year, month, day).toEpochDay() * DateKeys.SECONDS_PER_DAY + second,
            nanos,
            key);
  }

  private int name(List<String> names) {
    int letters = 0;
    while (at + letters < end && Character.isLetter(text[at + letters])) {
      letters++;
    }
    for (int i = 0; letters >= SHORTEST_NAME && i < names.size(); i++) {
      if (letters <= names.get(i).length() && takeStart(names.get(i), letters)) {
        skipPunctuation();
        return i + 1;
      }
    }
    return -1;
  }

  private void skipPunctuation() {
    takeAny(".,-/");
    skipSpaces();
  }

  private boolean skipSpaces() {
    int first = at;
    while (at < end && text[at] == ' ') {
      at++;
    }
    return at > first;
  }

  private boolean takeStart(String word, int letters) {
    for (int i = 0; i < letters; i++) {
      if (at + i == end || Character.toUpperCase(text[at + i]) != word.charAt(i)) {
        return false;
      }
    }
    at += letters;
    return true;
  }

  /** Returns the seconds since midnight. Db2 and Oracle put points between the parts. */
  private int time() {
    int hour = number(1, 2);
    char mark = takeAny(":.");
    int minute = mark == NOTHING ? 0 : number(2, 2);
    boolean hasSeconds = mark != NOTHING && take(mark);
    int second = hasSeconds ? number(2, 2) : mark == '.' ? -1 : 0;
    // SQL Server puts a colon before its three digits of milliseconds.
    if (hasSeconds && (takeAny(".,") != NOTHING || (take(':') && digits() == 3))) {
      int first = at;
      nanos = number(1, 9);
      for (int digits = at - first; digits < 9; digits++) {
        nanos *= 10;
      }
    }
    char half = half();
    if (half != NOTHING) {
      hour = hour < 1 || hour > 12 ? -1 : hour % 12 + (half == 'P' ? 12 : 0);
    }
    return (mark == NOTHING && half == NOTHING) || text[at - 1] == ':'
        ? -1
        : clock(hour, minute, second);
  }

  private int clock(int hour, int minute, int second) {
    boolean valid =
        (hour | minute | second | nanos) >= 0 && hour < 24 && minute < 60 && second < 60;
    return valid ? (hour * 60 + minute) * 60 + second : -1;
  }

  /** Takes AM or PM, and returns its first letter. */
  private char half() {
    int first = at;
    if (!take(' ') && at + 3 < end && text[at] == (byte) 0xE2) {
      // Since Unicode CLDR 42, programs write a narrow space that does not break: U+202F.
      at += text[at + 1] == (byte) 0x80 && text[at + 2] == (byte) 0xAF ? 3 : 0;
    }
    char half = Character.toUpperCase(takeAny("aApP"));
    if (half != NOTHING && (takeWord("M") || takeWord(".M."))) {
      return half;
    }
    at = first;
    return NOTHING;
  }

  /** Returns the seconds by which the time is ahead of UTC. */
  private OptionalInt offset() {
    take(' ');
    boolean named = take('Z') || takeWord("UTC") || takeWord("GMT");
    if (at == end || (named && text[at] == ' ')) {
      return OptionalInt.of(0);
    }
    int sign = take('+') ? 1 : take('-') ? -1 : 0;
    int hours = number(named ? 1 : 2, 2);
    int minutes = take(':') || digits() > 0 ? number(2, 2) : 0;
    boolean valid = sign != 0 && (hours | minutes) >= 0 && hours <= 18 && minutes < 60;
    return valid ? OptionalInt.of(sign * (hours * 60 + minutes) * 60) : OptionalInt.empty();
  }
}
