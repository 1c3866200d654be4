package io.dowser.primitives.eqclass.internal;

import io.dowser.kernel.internal.Numbers;

/**
 * Counts how often each code comes among some rows, in time linear in the rows. Each row gets a
 * label, which it shares with the rows of its code, and which indexes the counts.
 */
public final class CodeCounts {
  /** Codes below this are their own labels, however few the rows are. */
  private static final int DIRECT_CODES = 1 << 16;

  private int[] labels = {};
  private int[] counts = {};
  private int[] slotCodes = {};

  /** Counts codes that stand at {@code row * stride + offset} in an array. */
  public void count(int[] cells, int stride, int offset, int[] rows, int from, int to) {
    int size = to - from;
    if (labels.length < size) {
      labels = new int[Numbers.grown(labels.length, size)];
    }
    int[] codes = labels;
    int bound = 0;
    for (int i = 0; i < size; i++) {
      codes[i] = cells[rows[from + i] * stride + offset];
      bound |= codes[i];
    }
    countBelow(bound, codes, size);
  }

  /** Counts the first codes of an array, and replaces them by their labels. */
  public void countInPlace(int[] codes, int size) {
    int bound = 0;
    for (int i = 0; i < size; i++) {
      bound |= codes[i];
    }
    countBelow(bound, codes, size);
  }

  private void countBelow(int bound, int[] codes, int size) {
    if (bound >= 0 && bound < Math.max(DIRECT_CODES, 4L * size)) {
      reserveCounts(bound + 1);
      for (int i = 0; i < size; i++) {
        counts[codes[i]]++;
      }
    } else {
      countHashed(codes, size);
    }
  }

  /** Returns the array in which {@link #count} leaves the rows' labels, from 0 on. */
  public int[] labels() {
    return labels;
  }

  /** Returns the array of the counts by label. The caller must set each back to 0. */
  public int[] counts() {
    return counts;
  }

  /** Replaces each code by its slot in a hash table that fits the rows, and counts the slots. */
  private void countHashed(int[] codes, int size) {
    int bits = Math.min(30, Integer.SIZE - Integer.numberOfLeadingZeros(size) + 1);
    reserveCounts(1 << bits);
    if (slotCodes.length < 1 << bits) {
      slotCodes = new int[1 << bits];
    }
    for (int i = 0; i < size; i++) {
      int code = codes[i];
      int slot = (int) ((code * Numbers.GOLDEN) >>> (Long.SIZE - bits));
      while (counts[slot] != 0 && slotCodes[slot] != code) {
        slot = (slot + 1) & ((1 << bits) - 1);
      }
      slotCodes[slot] = code;
      counts[slot]++;
      codes[i] = slot;
    }
  }

  private void reserveCounts(int size) {
    if (counts.length < size) {
      counts = new int[Numbers.grown(counts.length, size)];
    }
  }
}
