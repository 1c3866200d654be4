package io.dowser.table.internal.values;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.avro.ColumnType;
import io.dowser.kernel.internal.Numbers;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Locale;

/**
 * Turns sort keys into values to compute with. A number is a {@link BigDecimal}, and so is a date,
 * as its seconds since 1970. An infinity of either is a {@link Double}. Text is its UTF-8.
 */
public final class KeyValues {
  public static final int NANO_DIGITS = 9;

  /** A date is fewer than this many seconds from 1970. */
  public static final long MOST_SECONDS = DateKeys.BIAS;

  private KeyValues() {}

  public static Object of(ColumnType type, byte[] keys, int from, int to) {
    return switch (type) {
      case NUMBER -> NumberKeys.value(keys, from, to);
      case DATE -> DateKeys.value(keys, from, to);
      case TEXT -> Arrays.copyOfRange(keys, from, to);
    };
  }

  /** Writes the sort key of a number or a date that is given as a scaled long. */
  public static void write(ColumnType type, long unscaled, int scale, KeyBuffer key) {
    if (type == ColumnType.DATE && scale == 0) {
      DateKeys.write(unscaled, 0, key);
    } else if (type == ColumnType.DATE) {
      long unit = Numbers.powerOfTen(scale);
      long nanos = Math.floorMod(unscaled, unit) * Numbers.powerOfTen(NANO_DIGITS - scale);
      DateKeys.write(Math.floorDiv(unscaled, unit), (int) nanos, key);
    } else if (unscaled == Long.MIN_VALUE) {
      write(type, BigDecimal.valueOf(unscaled, scale), key);
    } else {
      NumberKeys.write(unscaled, scale, key);
    }
  }

  /** Writes the sort key of any number or date. A number may be a finite double too. */
  public static void write(ColumnType type, Object value, KeyBuffer key) {
    if (type == ColumnType.NUMBER) {
      byte[] digits = value.toString().getBytes(UTF_8);
      CellFormats.NUMBER.read(digits, 0, digits.length, key);
    } else if (value instanceof BigDecimal finite) {
      BigDecimal second = finite.setScale(0, RoundingMode.FLOOR);
      DateKeys.write(
          second.longValue(), finite.subtract(second).movePointRight(NANO_DIGITS).intValue(), key);
    } else {
      DateKeys.writeInfinity((Double) value < 0, key);
    }
  }

  /** Compares two values of one type. */
  public static int compare(Object one, Object other) {
    if (one instanceof BigDecimal left && other instanceof BigDecimal right) {
      return left.compareTo(right);
    }
    if (one instanceof byte[] left && other instanceof byte[] right) {
      return Arrays.compareUnsigned(left, right);
    }
    return Double.compare(signOrInfinity(one), signOrInfinity(other));
  }

  /** Returns all that counts of a number beside an infinity. */
  public static double signOrInfinity(Object number) {
    return number instanceof BigDecimal finite ? finite.signum() : (Double) number;
  }

  /** Returns a value's plain spelling: a number with no exponent, or a date in ISO 8601. */
  public static String spell(ColumnType type, Object value) {
    if (value instanceof byte[] text) {
      return new String(text, UTF_8);
    }
    if (!(value instanceof BigDecimal finite)) {
      return type == ColumnType.DATE ? value.toString().toLowerCase(Locale.ROOT) : value.toString();
    }
    if (type == ColumnType.NUMBER) {
      return finite.stripTrailingZeros().toPlainString();
    }
    BigDecimal second = finite.setScale(0, RoundingMode.FLOOR);
    return DateKeys.show(
        second.longValue(), finite.subtract(second).movePointRight(NANO_DIGITS).intValue());
  }

  /** Returns the characters of a text. */
  public static int length(byte[] text) {
    int length = 0;
    for (byte each : text) {
      length += (each & 0xC0) == 0x80 ? 0 : 1;
    }
    return length;
  }
}
