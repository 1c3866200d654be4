package io.dowser.table.internal.values;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.util.List;
import java.util.OptionalInt;

/** Reads the parts of a date from left to right. A part that is not there is negative. */
final class DateScanner {
  static final char NOTHING = 0;

  private static final List<Month> MONTHS = List.of(Month.values());
  private static final List<DayOfWeek> WEEKDAYS = List.of(DayOfWeek.values());
  private static final List<String> ORDINALS = List.of("ST", "ND", "RD", "TH");
  private static final int SHORTEST_NAME = 3;

  private final byte[] text;
  private final int start;
  private final int end;
  private final int yearDigits;
  private int at;
  private int nanos;

  DateScanner(byte[] text, int from, int to, int yearDigits) {
    this.text = text;
    this.start = from;
    this.at = from;
    this.end = to;
    this.yearDigits = yearDigits;
  }

  DateScanner rewind() {
    at = start;
    nanos = 0;
    return this;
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

  int number(int leastDigits, int mostDigits) {
    int first = at;
    int value = 0;
    while (at < end && at - first < mostDigits && text[at] >= '0' && text[at] <= '9') {
      value = value * 10 + text[at++] - '0';
    }
    return at - first < leastDigits ? -1 : value;
  }

  int year() {
    return number(yearDigits, yearDigits);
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

  void weekday() {
    name(WEEKDAYS);
  }

  /** Reads the time that may follow a date, and writes the key if all of the text made sense. */
  boolean finish(int year, int month, int day, KeyBuffer key) {
    if (month < 1 || month > 12 || day < 1 || day > Month.of(month).length(Year.isLeap(year))) {
      return false;
    }
    long second = LocalDate.of(year, month, day).toEpochDay() * DateKeys.SECONDS_PER_DAY;
    if (take('T') || take(' ') || takeWord(", ")) {
      int time = time();
      OptionalInt offset = offset();
      if (time < 0 || offset.isEmpty()) {
        return false;
      }
      second += time - offset.getAsInt();
    }
    return at == end && DateKeys.write(second, nanos, key);
  }

  private int name(List<? extends Enum<?>> names) {
    int letters = 0;
    while (at + letters < end && Character.isLetter(text[at + letters])) {
      letters++;
    }
    for (int i = 0; letters >= SHORTEST_NAME && i < names.size(); i++) {
      String name = names.get(i).name();
      if (letters <= name.length() && takeWord(name.substring(0, letters))) {
        skipPunctuation();
        return i + 1;
      }
    }
    return -1;
  }

  private void skipPunctuation() {
    takeAny(".,-/");
    take(' ');
  }

  /** Takes a word that is given in upper case, in any case. */
  private boolean takeWord(String word) {
    for (int i = 0; i < word.length(); i++) {
      if (at + i == end || Character.toUpperCase(text[at + i]) != word.charAt(i)) {
        return false;
      }
    }
    at += word.length();
    return true;
  }

  /** Returns the seconds since midnight. */
  private int time() {
    int hour = number(1, 2);
    int minute = take(':') ? number(2, 2) : -1;
    int second = take(':') ? number(2, 2) : 0;
    if (take('.') || take(',')) {
      int first = at;
      nanos = number(1, 9);
      for (int digits = at - first; digits < 9; digits++) {
        nanos *= 10;
      }
    }
    boolean afternoon = takeWord(" PM") || takeWord("PM");
    if (afternoon || takeWord(" AM") || takeWord("AM")) {
      hour = hour < 1 || hour > 12 ? -1 : hour % 12 + (afternoon ? 12 : 0);
    }
    boolean valid =
        (hour | minute | second | nanos) >= 0 && hour < 24 && minute < 60 && second < 60;
    return valid ? (hour * 60 + minute) * 60 + second : -1;
  }

  /** Returns the seconds by which the time is ahead of UTC. */
  private OptionalInt offset() {
    take(' ');
    boolean named = take('Z') || takeWord("UTC") || takeWord("GMT");
    if (at == end) {
      return OptionalInt.of(0);
    }
    int sign = take('+') ? 1 : take('-') ? -1 : 0;
    int hours = number(named ? 1 : 2, 2);
    int minutes = take(':') || at < end ? number(2, 2) : 0;
    boolean valid = sign != 0 && (hours | minutes) >= 0 && hours <= 18 && minutes < 60;
    return valid ? OptionalInt.of(sign * (hours * 60 + minutes) * 60) : OptionalInt.empty();
  }
}
