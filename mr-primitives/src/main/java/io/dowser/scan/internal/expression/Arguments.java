package io.dowser.scan.internal.expression;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.table.internal.values.KeyValues;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDateTime;
import java.time.ZoneOffset;

/** The arguments of a function in one row, as {@link KeyValues} has them. None is null. */
final class Arguments {
  private final Object[] values;

  Arguments(int count) {
    values = new Object[count];
  }

  void set(int index, Object value) {
    values[index] = value;
  }

  Object get(int index) {
    return values[index];
  }

  boolean hasInfinity() {
    for (Object value : values) {
      if (value instanceof Double) {
        return true;
      }
    }
    return false;
  }

  String text(int index) {
    return new String((byte[]) values[index], UTF_8);
  }

  BigDecimal number(int index) {
    BigDecimal number = (BigDecimal) values[index];
    if (!Arithmetic.isWithinLimit(number)) {
      throw new ArithmeticException("too many digits");
    }
    return number;
  }

  int whole(int index) {
    return number(index).intValueExact();
  }

  /** Returns the first, with no more than some decimals. */
  BigDecimal rounded(int decimals, RoundingMode mode) {
    BigDecimal number = number(0);
    return decimals >= number.scale()
        ? number
        : number.setScale(Math.max(decimals, -Arithmetic.MOST_DIGITS - 1), mode);
  }

  /** Returns the first, which is a date. */
  LocalDateTime time() {
    BigDecimal second = rounded(0, RoundingMode.FLOOR);
    int nanos = number(0).subtract(second).movePointRight(KeyValues.NANO_DIGITS).intValue();
    return LocalDateTime.ofEpochSecond(second.longValue(), nanos, ZoneOffset.UTC);
  }
}
