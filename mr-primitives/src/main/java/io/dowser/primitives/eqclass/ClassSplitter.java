package io.dowser.primitives.eqclass;

import io.dowser.kernel.RowMatrix;
import io.dowser.kernel.internal.Numbers;
import io.dowser.primitives.eqclass.internal.CodeCounts;

/** Splits rows into classes by a column, in time linear in the rows. Not for several threads. */
public final class ClassSplitter {
  private final CodeCounts codes = new CodeCounts();
  private int[] usedLabels = {};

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

  /**
   * Does the same for the first rows of an array, whose codes it gets beside them and overwrites.
   */
  public void split(int[] rows, int[] rowCodes, int size, Classes target) {
    codes.countInPlace(rowCodes, size);
    scatter(rowCodes, rows, 0, size, target);
  }

  /** Does the same for codes that stand at {@code row * stride + offset} in an array. */
  void split(int[] cells, int stride, int offset, int[] rows, int from, int to, Classes target) {
    codes.count(cells, stride, offset, rows, from, to);
    scatter(codes.labels(), rows, from, to - from, target);
  }

  private void scatter(int[] labels, int[] rows, int from, int size, Classes target) {
    if (usedLabels.length < size / 2) {
      usedLabels = new int[Numbers.grown(usedLabels.length, size / 2)];
    }
    target.reserve(size);
    // By label: first a class's size, then the complement of its next place.
    int[] places = codes.counts();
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
}
