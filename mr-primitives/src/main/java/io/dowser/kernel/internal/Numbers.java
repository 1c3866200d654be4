package io.dowser.kernel.internal;

import java.util.stream.LongStream;

/** Arithmetic that the kernels and plans share. */
public final class Numbers {
  /**
   * 2^64 divided by the golden ratio: a multiplier that spreads keys over a product's high bits.
   */
  public static final long GOLDEN = 0x9E3779B97F4A7C15L;

  /** A long holds every number of this many digits. */
  public static final int LONG_DIGITS = 18;

  private static final long[] POWERS_OF_TEN =
      LongStream.iterate(1, power -> 10 * power).limit(LONG_DIGITS + 1).toArray();

  private Numbers() {}

  /** Returns a hash in which every bit depends on every bit of the value. */
  public static long mix(long value) {
    long hash = (value + GOLDEN) * GOLDEN;
    hash = (hash ^ (hash >>> 32)) * GOLDEN;
    hash = (hash ^ (hash >>> 29)) * GOLDEN;
    return hash ^ (hash >>> 32);
  }

  /** Returns the same pseudo-random number below {@code buckets} whenever the key is the same. */
  public static int bucket(long key, int buckets) {
    return (int) (((mix(key) >>> 32) * buckets) >>> 32);
  }

  /** Returns the number of unordered pairs of {@code count} things, at most 2^63 - 1. */
  public static long pairs(long count) {
    return count > 1L << 32 ? Long.MAX_VALUE : (count * (count - 1)) >>> 1;
  }

  /** Adds two counts, stopping at 2^63 - 1. */
  public static long saturatedSum(long first, long second) {
    long sum = first + second;
    return sum < 0 ? Long.MAX_VALUE : sum;
  }

  public static long ceilDiv(long dividend, long divisor) {
    return -Math.floorDiv(-dividend, divisor);
  }

  public static int clamp(long value, int least, int most) {
    return (int) Math.max(least, Math.min(most, value));
  }

  /** Returns a capacity of at least {@code needed} for an array that has outgrown {@code now}. */
  public static int grown(int now, long needed) {
    int most = Integer.MAX_VALUE - 16;
    if (needed > most) {
      throw new OutOfMemoryError("an array would need " + needed + " elements");
    }
    return clamp(2L * now, (int) needed, most);
  }

  /** Returns 10 to a power from 0 to {@link #LONG_DIGITS}. */
  public static long powerOfTen(int exponent) {
    return POWERS_OF_TEN[exponent];
  }
}
