package io.dowser.scan.internal.batch;

import io.dowser.avro.ColumnType;
import io.dowser.kernel.internal.Numbers;
import io.dowser.table.internal.typed.CellBatch;
import io.dowser.table.internal.typed.StoredNumber;
import io.dowser.table.internal.values.KeyValues;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Turns the bits in which a file stores numbers or dates into values, with no spelling between. */
final class StoredValues {
  private static final long SECONDS_PER_DAY = 86_400;

  /**
   * A decimal with fewer digits than these is the shortest spelling of the double, or float,
   * nearest to it.
   */
  private static final double DOUBLE_DIGITS = 1e15;

  private static final double FLOAT_DIGITS = 1e6;

  private StoredValues() {}

  /**
   * Returns the values of a batch, which it writes into an array.
   *
   * @param unusual gets the entries that are no values, and null: NaN, and dates out of range
   */
  static Values read(CellBatch stored, StoredNumber number, long[] longs, BitSet unusual) {
    long[] bits = stored.bits();
    int size = stored.size();
    int scale = number.scale();
    boolean fits = scale >= 0 && scale <= Numbers.LONG_DIGITS;
    Values values = new Values(number.type(), size, longs, fits ? scale : 0);
    System.arraycopy(bits, 0, longs, 0, size);
    values.nulls().or(stored.nulls());
    switch (number.kind()) {
      case DAYS -> days(bits, values, unusual);
      case TICKS -> ticks(bits, values, unusual);
      case DOUBLE -> doubles(bits, values, unusual);
      case FLOAT -> floats(bits, values, unusual);
      case UNSIGNED_INT -> Arrays.setAll(longs, entry -> longs[entry] & 0xFFFFFFFFL);
      case UNSIGNED_LONG ->
          IntStream.range(0, size)
              .filter(entry -> bits[entry] < 0)
              .forEach(
                  entry ->
                      values.putRare(entry, new BigDecimal(Long.toUnsignedString(bits[entry]))));
      default ->
          IntStream.range(0, fits ? 0 : size)
              .forEach(entry -> values.putRare(entry, BigDecimal.valueOf(bits[entry], scale)));
    }
    stored
        .wide()
        .forEach(
            (entry, value) -> {
              values.putRare(entry, value);
              unusual.set(
                  entry,
                  number.type() == ColumnType.DATE
                      && Math.abs(value.doubleValue()) >= KeyValues.MOST_SECONDS);
            });
    values.nulls().or(unusual);
    return values;
  }

  /** DuckDB and others store infinity as the largest number that fits. */
  private static void days(long[] bits, Values values, BitSet unusual) {
    for (int entry = 0; entry < values.size(); entry++) {
      values.longs()[entry] = bits[entry] * SECONDS_PER_DAY;
      if (Math.abs(bits[entry]) >= KeyValues.MOST_SECONDS / SECONDS_PER_DAY) {
        outOfRange(values, entry, bits[entry], Math.abs(bits[entry]) >= Integer.MAX_VALUE, unusual);
      }
    }
  }

  private static void ticks(long[] bits, Values values, BitSet unusual) {
    if (values.scale() < KeyValues.NANO_DIGITS) {
      long limit = KeyValues.MOST_SECONDS * Numbers.powerOfTen(values.scale());
      for (int entry = 0; entry < values.size(); entry++) {
        if (bits[entry] >= limit || bits[entry] <= -limit) {
          outOfRange(
              values,
              entry,
              bits[entry],
              bits[entry] == Long.MAX_VALUE || bits[entry] <= -Long.MAX_VALUE,
              unusual);
        }
      }
    }
  }

  private static void outOfRange(
      Values values, int entry, long sign, boolean isInfinity, BitSet unusual) {
    if (isInfinity) {
      values.putRare(entry, sign < 0 ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
    } else {
      unusual.set(entry);
    }
  }

  private static void doubles(long[] bits, Values values, BitSet unusual) {
    for (int entry = 0; entry < values.size(); entry++) {
      double value = Double.longBitsToDouble(bits[entry]);
      if (!putShort(values, entry, value, false)) {
        unusual.set(entry, Double.isNaN(value));
        values.putRare(entry, value);
      }
    }
  }

  private static void floats(long[] bits, Values values, BitSet unusual) {
    for (int entry = 0; entry < values.size(); entry++) {
      float value = Float.intBitsToFloat((int) bits[entry]);
      if (!putShort(values, entry, value, true)) {
        unusual.set(entry, Float.isNaN(value));
        values.put(
            entry,
            Float.isFinite(value)
                ? new BigDecimal(Float.toString(value))
                : (Object) (double) value);
      }
    }
  }

  private static boolean putShort(Values values, int entry, double value, boolean isFloat) {
    for (int scale = values.scale(); scale <= Values.MOST_SHARED_SCALE; scale++) {
      double unit = (double) Numbers.powerOfTen(scale);
      double unscaled = Math.rint(value * unit);
      if (!(Math.abs(unscaled) < (isFloat ? FLOAT_DIGITS : DOUBLE_DIGITS))) {
        return false;
      }
      if ((isFloat ? (float) (unscaled / unit) : unscaled / unit) == value) {
        values.put(entry, (long) unscaled, scale);
        return true;
      }
    }
    return false;
  }
}
