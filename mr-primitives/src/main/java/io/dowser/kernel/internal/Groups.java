package io.dowser.kernel.internal;

import java.util.Arrays;

/** The positions of an array, grouped by the label at each, in rising order of both. */
public final class Groups {
  private static final int DIGIT_BITS = 11;

  private final int[] positions;
  private final int[] ends;

  private Groups(int[] positions, int[] ends) {
    this.positions = positions;
    this.ends = ends;
  }

  /** Groups the positions. Those with a negative label are left out. */
  public static Groups of(int[] labels) {
    int[] kept = new int[labels.length];
    int size = 0;
    for (int i = 0; i < labels.length; i++) {
      kept[size] = i;
      size += ~labels[i] >>> 31;
    }
    int[] positions = sortedBy(Arrays.copyOf(kept, size), labels);
    int count = 0;
    for (int i = 1; i <= size; i++) {
      if (i == size || labels[positions[i]] != labels[positions[i - 1]]) {
        kept[count++] = i;
      }
    }
    return new Groups(positions, Arrays.copyOf(kept, count));
  }

  /** Sorts positions by their labels, stably, with negative labels as 0. May reuse the array. */
  public static int[] sortedBy(int[] positions, int[] labels) {
    int bits = 0;
    for (int position : positions) {
      bits |= Math.max(0, labels[position]);
    }
    int[] from = positions;
    int[] to = new int[positions.length];
    for (int shift = 0; shift < Integer.SIZE && bits >>> shift != 0; shift += DIGIT_BITS) {
      pass(from, to, labels, shift, Math.min(bits >>> shift, (1 << DIGIT_BITS) - 1));
      int[] sorted = to;
      to = from;
      from = sorted;
    }
    return from;
  }

  private static void pass(int[] from, int[] to, int[] labels, int shift, int largestDigit) {
    int mask = (1 << DIGIT_BITS) - 1;
    int[] starts = new int[largestDigit + 2];
    for (int position : from) {
      starts[((Math.max(0, labels[position]) >>> shift) & mask) + 1]++;
    }
    for (int digit = 0; digit <= largestDigit; digit++) {
      starts[digit + 1] += starts[digit];
    }
    for (int position : from) {
      to[starts[(Math.max(0, labels[position]) >>> shift) & mask]++] = position;
    }
  }

  /** Returns the values at the given positions. */
  public static int[] gather(int[] values, int[] positions) {
    int[] gathered = new int[positions.length];
    for (int i = 0; i < positions.length; i++) {
      gathered[i] = values[positions[i]];
    }
    return gathered;
  }

  public int count() {
    return ends.length;
  }

  public int[] members(int group) {
    return Arrays.copyOfRange(positions, group == 0 ? 0 : ends[group - 1], ends[group]);
  }
}
