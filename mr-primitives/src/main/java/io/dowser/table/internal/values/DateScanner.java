package io.dowser.table.internal.values;

import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.util.OptionalInt;

/** Reads the parts of a date from left to right. A part that is not there is negative. */
final class DateScanner {
  private final byte[] text;
  private final int end;
  private int at;
  private int nanos;

  DateScanner(byte[] text, int from, int to) {
    this.text = text;
    this.at = from;
    this.end = to;
  }

  boolean take(char expected) {
    boolean found = at < end && text[at] == expected;
    at += found ? 1 : 0;
    return found;
  }

  int number(int leastDigits, int mostDigits) {
    int start = at;
    int value = 0;
    while (at < end && at - start < mostDigits && text[at] >= '0' && text[at] <= '9') {
      value = value * 10 + text[at++] - '0';
    }
    return at - start < leastDigits ? -1 : value;
  }

  /** Reads the time that may follow a date, and writes the key if all of the text made sense. */
  boolean finish(int year, int month, int day, KeyBuffer key) {
    if (year < 0 || month < 1 || month > 12 || day < 1) {
      return false;
    }
    if (day > Month.of(month).length(Year.isLeap(year))) {
      return false;
    }
    long second = LocalDate.of(year, month, day).toEpochDay() * DateKeys.SECONDS_PER_DAY;
    if (take('T') || take(' ')) {
      int time = time();
      OptionalInt offset = offset();
      if (time < 0 || offset.isEmpty()) {
        return false;
      }
      second += time - offset.getAsInt();
    }
    return at == end && DateKeys.write(second, nanos, key);
  }

  /** Returns the seconds since midnight. */
  private int time() {
    int hour = number(1, 2);
    int minute = take(':') ? number(2, 2) : -1;
    int second = take(':') ? number(2, 2) : 0;
    if (take('.')) {
      int start = at;
      nanos = number(1, 9);
      for (int digits = at - start; digits < 9; digits++) {
        nanos *= 10;
      }
    }
    boolean valid =
        (hour | minute | second | nanos) >= 0 && hour < 24 && minute < 60 && second < 60;
    return valid ? (hour * 60 + minute) * 60 + second : -1;
  }

  /** Returns the seconds by which the time is ahead of UTC. */
  private OptionalInt offset() {
    if (at == end || take('Z')) {
      return OptionalInt.of(0);
    }
    take(' ');
    int sign = take('+') ? 1 : take('-') ? -1 : 0;
    int hours = number(2, 2);
    int minutes = take(':') || at < end ? number(2, 2) : 0;
    boolean valid = sign != 0 && (hours | minutes) >= 0 && hours <= 18 && minutes < 60;
    return valid ? OptionalInt.of(sign * (hours * 60 + minutes) * 60) : OptionalInt.empty();
  }
}
