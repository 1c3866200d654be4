package io.dowser.primitives.eqclass;

import io.dowser.kernel.RowMatrix;
import io.dowser.kernel.internal.Numbers;

/** Splits rows into classes by a column, in time linear in the rows. Not for several threads. */
public final class ClassSplitter {
  /** Codes below this index the counts directly, however few the rows are. */
  private static final int DIRECT_CODES = 1 << 16;

  private int[] labels = {};
  private int[] usedLabels = {};

  /** By label, and 0 between calls: first a class's size, then the complement of its next place. */
  private int[] counts = {};

  private int[] slotCodes = {};

  /** Returns the classes of some columns over all rows of a matrix. */
  public Classes partition(RowMatrix matrix, int... columns) {
    Classes classes = Classes.whole(matrix.rows());
    for (int column : columns) {
      Classes finer = new Classes();
      for (int i = 0; i < classes.count; i++) {
        split(matrix, column, classes.rows, classes.start(i), classes.end(i), finer);
      }
      classes = finer;
    }
    return classes;
  }

  /** Adds to {@code target} the classes of a column among some rows. Rows keep their order. */
  public void split(RowMatrix matrix, int column, int[] rows, int from, int to, Classes target) {
    split(matrix.cells(), matrix.columns(), column, rows, from, to, target);
  }

  /** Does the same for codes that stand at {@code row * stride + offset} in an array. */
  void split(int[] cells, int stride, int offset, int[] rows, int from, int to, Classes target) {
    int size = to - from;
    if (labels.length < size) {
      labels = new int[Numbers.grown(labels.length, size)];
      usedLabels = new int[labels.length / 2];
    }
    int[] codes = labels;
    int bound = 0;
    for (int i = 0; i < size; i++) {
      codes[i] = cells[rows[from + i] * stride + offset];
      bound |= codes[i];
    }
    if (bound >= 0 && bound < Math.max(DIRECT_CODES, 4L * size)) {
      reserveCounts(bound + 1);
      for (int i = 0; i < size; i++) {
        counts[codes[i]]++;
      }
    } else {
      countHashed(size);
    }
    target.reserve(size);
    scatter(rows, from, size, target);
  }

  /** Replaces each code by its slot in a hash table that fits the rows, and counts the slots. */
  private void countHashed(int size) {
    int bits = Math.min(30, Integer.SIZE - Integer.numberOfLeadingZeros(size) + 1);
    reserveCounts(1 << bits);
    if (slotCodes.length < 1 << bits) {
      slotCodes = new int[1 << bits];
    }
    for (int i = 0; i < size; i++) {
      int code = labels[i];
      int slot = (int) ((code * Numbers.GOLDEN) >>> (Long.SIZE - bits));
      while (counts[slot] != 0 && slotCodes[slot] != code) {
        slot = (slot + 1) & ((1 << bits) - 1);
      }
      slotCodes[slot] = code;
      counts[slot]++;
      labels[i] = slot;
    }
  }

  private void scatter(int[] rows, int from, int size, Classes target) {
    int[] places = counts;
    int[] out = target.rows;
    int end = target.size();
    int used = 0;
    for (int i = 0; i < size; i++) {
      int label = labels[i];
      int state = places[label];
      if (state == 1) {
        places[label] = 0;
        continue;
      }
      if (state > 0) {
        int start = end;
        end += state;
        target.ends[target.count + used] = end;
        usedLabels[used++] = label;
        state = ~start;
      }
      out[~state] = rows[from + i];
      places[label] = state - 1;
    }
    target.count += used;
    for (int i = 0; i < used; i++) {
      places[usedLabels[i]] = 0;
    }
  }

  private void reserveCounts(int size) {
    if (counts.length < size) {
      counts = new int[Numbers.grown(counts.length, size)];
    }
  }
}
