package io.dowser.kernel.internal;

import java.util.BitSet;
import java.util.stream.IntStream;

/** Sets of small numbers, such as columns, as arrays of words. */
public final class Bits {
  private Bits() {}

  /** Returns how many words a set of numbers below {@code size} takes: at least one. */
  public static int words(int size) {
    return Math.max(1, (size + 63) >>> 6);
  }

  public static boolean has(long[] set, int member) {
    return (set[member >>> 6] & (1L << member)) != 0;
  }

  public static void add(long[] set, int member) {
    set[member >>> 6] |= 1L << member;
  }

  public static void remove(long[] set, int member) {
    set[member >>> 6] &= ~(1L << member);
  }

  /** Returns the set of the given members, with room for all numbers below {@code size}. */
  public static long[] of(int size, int... members) {
    long[] set = new long[words(size)];
    for (int member : members) {
      add(set, member);
    }
    return set;
  }

  /** Returns the set of all numbers below {@code size}. */
  public static long[] all(int size) {
    return of(size, IntStream.range(0, size).toArray());
  }

  public static int[] members(long[] set) {
    return BitSet.valueOf(set).stream().toArray();
  }

  /** Counts the members of the set that takes {@code words} words from {@code offset}. */
  public static int size(long[] sets, int offset, int words) {
    int size = 0;
    for (int word = 0; word < words; word++) {
      size += Long.bitCount(sets[offset + word]);
    }
    return size;
  }
}
