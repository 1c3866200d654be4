package io.dowser.primitives.sort.internal;

import io.dowser.kernel.RowMatrix;
import io.dowser.kernel.internal.Numbers;
import java.util.Arrays;

/** Sorts the rows inside one class by a column. Rows whose null has no order are left out. */
public final class ClassSort {
  /** From this many rows on, sorting digit by digit is quicker than comparing. */
  private static final int FEWEST_FOR_DIGITS = 64;

  /** That needs a second array, which a class of more rows is spared. */
  private static final int MOST_FOR_DIGITS = 1 << 20;

  private static final int DIGIT = 0xFF;

  private final int[] starts = new int[DIGIT + 2];
  private long[] spare = {};

  /** Each row below its code. */
  private long[] sorted = {};

  private int size;

  public void sort(RowMatrix matrix, int column, int[] rows, int from, int to) {
    if (sorted.length < to - from) {
      sorted = new long[Numbers.grown(sorted.length, to - from)];
    }
    size = 0;
    int bits = 0;
    for (int i = from; i < to; i++) {
      int code = matrix.code(rows[i], column);
      if (code >= 0) {
        sorted[size++] = ((long) code << Integer.SIZE) | rows[i];
        bits |= code;
      }
    }
    if (size < FEWEST_FOR_DIGITS || size > MOST_FOR_DIGITS) {
      Arrays.sort(sorted, 0, size);
      return;
    }
    if (spare.length < size) {
      spare = new long[Math.min(sorted.length, MOST_FOR_DIGITS)];
    }
    for (int shift = 0; shift < Integer.SIZE && bits >>> shift != 0; shift += Byte.SIZE) {
      sortByDigit(Integer.SIZE + shift);
    }
  }

  private void sortByDigit(int shift) {
    long[] from = sorted;
    long[] to = spare;
    Arrays.fill(starts, 0);
    for (int i = 0; i < size; i++) {
      starts[((int) (from[i] >>> shift) & DIGIT) + 1]++;
    }
    for (int digit = 0; digit < DIGIT; digit++) {
      starts[digit + 1] += starts[digit];
    }
    for (int i = 0; i < size; i++) {
      to[starts[(int) (from[i] >>> shift) & DIGIT]++] = from[i];
    }
    sorted = to;
    spare = from;
  }

  public int size() {
    return size;
  }

  /** Returns the row at a place in the order. */
  public int row(int place) {
    return (int) sorted[place];
  }

  /** Returns the code at a place in the order. */
  public int code(int place) {
    return (int) (sorted[place] >>> Integer.SIZE);
  }
}
