package io.dowser.table.internal.values;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.avro.ColumnType;
import java.util.Arrays;
import java.util.stream.Stream;

/** Decimal numbers with an optional sign, fraction and exponent, and the infinities. */
final class NumberFormat implements CellFormat {
  private static final long LARGEST_EXPONENT = 999_999_999;
  private static final byte[] MINUS_SIGN = "\u2212".getBytes(UTF_8);
  private static final int LONGEST_INFINITY = "infinity".length();

  private final String name;
  private final char decimalMark;
  private final byte[][] groupMarks;

  /** Makes a format in which any one of the group marks may stand between thousands. */
  NumberFormat(String name, char decimalMark, String groupMarks) {
    this.name = name;
    this.decimalMark = decimalMark;
    this.groupMarks = new byte[groupMarks.length()][];
    Arrays.setAll(this.groupMarks, i -> groupMarks.substring(i, i + 1).getBytes(UTF_8));
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public ColumnType type() {
    return ColumnType.NUMBER;
  }

  @Override
  public char decimalMark() {
    return decimalMark;
  }

  @Override
  public boolean read(byte[] text, int from, int to, KeyBuffer key) {
    int start = afterSign(text, from, to);
    return readUnsigned(text, start, to, start > from && text[from] != '+', key);
  }

  /** Reads what is left of a number when its sign is taken off. */
  boolean readUnsigned(byte[] text, int start, int to, boolean negative, KeyBuffer key) {
    int sign = negative ? NumberKeys.NEGATIVE : NumberKeys.POSITIVE;
    int point = skipDigits(text, start, to);
    int markBytes = 0;
    if (point < to && point > start && point - start <= 3 && text[start] != '0') {
      for (int i = 0; i < groupMarks.length && markBytes == 0; i++) {
        while (isGroup(groupMarks[i], text, point, to)) {
          point += groupMarks[i].length + 3;
          markBytes += groupMarks[i].length;
        }
      }
    }
    boolean hasPoint = point < to && text[point] == decimalMark;
    int end = hasPoint ? skipDigits(text, point + 1, to) : point;
    key.clear();
    if (end - start == (hasPoint ? 1 : 0)) {
      key.add(
          sign == NumberKeys.NEGATIVE
              ? NumberKeys.NEGATIVE_INFINITY
              : NumberKeys.POSITIVE_INFINITY);
      return isInfinity(text, start, to);
    }
    long exponent = end == to ? 0 : exponent(text, end, to);
    if (Math.abs(exponent) > LARGEST_EXPONENT) {
      return false;
    }
    int first = start;
    while (first < end && text[first] <= '0') {
      first++;
    }
    if (first == end) {
      key.add(NumberKeys.ZERO);
      return true;
    }
    int last = end - 1;
    while (text[last] <= '0') {
      last--;
    }
    exponent += first < point ? point - first - markBytes : point - first + 1;
    NumberKeys.write(sign, exponent, text, first, last, key);
    return true;
  }

  static int afterSign(byte[] text, int from, int to) {
    if (text[from] == '-' || text[from] == '+') {
      return from + 1;
    }
    return text[from] < 0 && startsWith(MINUS_SIGN, text, from, to)
        ? from + MINUS_SIGN.length
        : from;
  }

  static int skipDigits(byte[] text, int from, int to) {
    int at = from;
    while (at < to && isDigit(text[at])) {
      at++;
    }
    return at;
  }

  static boolean isDigit(byte value) {
    return value >= '0' && value <= '9';
  }

  private static boolean isGroup(byte[] mark, byte[] text, int from, int to) {
    int digits = from + mark.length;
    return startsWith(mark, text, from, to) && skipDigits(text, digits, to) == digits + 3;
  }

  static boolean startsWith(byte[] prefix, byte[] text, int from, int to) {
    return Arrays.equals(prefix, 0, prefix.length, text, from, Math.min(to, from + prefix.length));
  }

  private static boolean isInfinity(byte[] text, int from, int to) {
    return to - from <= LONGEST_INFINITY
        && Stream.of("inf", "infinity", "∞")
            .anyMatch(new String(text, from, to - from, UTF_8)::equalsIgnoreCase);
  }

  /** Returns the exponent that fills the text, or a value out of range if there is none. */
  private static long exponent(byte[] text, int from, int to) {
    boolean signed = from + 1 < to && (text[from + 1] == '-' || text[from + 1] == '+');
    int start = signed ? from + 2 : from + 1;
    if ((text[from] | 0x20) != 'e' || start == to || skipDigits(text, start, to) != to) {
      return Long.MAX_VALUE;
    }
    long exponent = 0;
    for (int i = start; i < to && exponent <= LARGEST_EXPONENT; i++) {
      exponent = exponent * 10 + text[i] - '0';
    }
    return text[from + 1] == '-' ? -exponent : exponent;
  }
}
