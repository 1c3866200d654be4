package io.dowser.table.internal.values;

import io.dowser.avro.ColumnType;

/** Decimal numbers with an optional sign, point and exponent. */
final class NumberFormat implements CellFormat {
  private static final long LARGEST_EXPONENT = 999_999_999;

  private final String name;
  private final boolean takesLeadingZeros;

  /** Inference takes no leading zeros, since 0457 is a code and not the number 457. */
  NumberFormat(String name, boolean takesLeadingZeros) {
    this.name = name;
    this.takesLeadingZeros = takesLeadingZeros;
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
  public boolean read(byte[] text, int from, int to, KeyBuffer key) {
    int sign = text[from] == '-' ? NumberKeys.NEGATIVE : NumberKeys.POSITIVE;
    int start = text[from] == '-' || text[from] == '+' ? from + 1 : from;
    int point = skipDigits(text, start, to);
    if (point - start > 1 && text[start] == '0' && !takesLeadingZeros) {
      return false;
    }
    boolean hasPoint = point < to && text[point] == '.';
    int end = hasPoint ? skipDigits(text, point + 1, to) : point;
    long exponent = end == to ? 0 : exponent(text, end, to);
    if (end - start == (hasPoint ? 1 : 0) || Math.abs(exponent) > LARGEST_EXPONENT) {
      return false;
    }
    int first = start;
    while (first < end && text[first] <= '0') {
      first++;
    }
    key.clear();
    if (first == end) {
      key.add(NumberKeys.ZERO);
      return true;
    }
    int last = end - 1;
    while (text[last] <= '0') {
      last--;
    }
    exponent += first < point ? point - first : point - first + 1;
    NumberKeys.write(sign, exponent, text, first, last, key);
    return true;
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

  private static int skipDigits(byte[] text, int from, int to) {
    int at = from;
    while (at < to && text[at] >= '0' && text[at] <= '9') {
      at++;
    }
    return at;
  }
}
