package io.dowser.primitives.sort.internal;

import io.dowser.kernel.RowMatrix;
import io.dowser.kernel.internal.Numbers;
import java.util.Arrays;

/** Sorts the rows inside one class by a column. Rows whose null has no order are left out. */
public final class ClassSort {
  /** Each row below its code. */
  private long[] sorted = {};

  private int size;

  public void sort(RowMatrix matrix, int column, int[] rows, int from, int to) {
    if (sorted.length < to - from) {
      sorted = new long[Numbers.grown(sorted.length, to - from)];
    }
    size = 0;
    for (int i = from; i < to; i++) {
      int code = matrix.code(rows[i], column);
      if (code >= 0) {
        sorted[size++] = ((long) code << Integer.SIZE) | rows[i];
      }
    }
    Arrays.sort(sorted, 0, size);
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
