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

  /** Does the same for a copy of the column, which has the code of each row. */
  public void split(int[] column, int[] rows, int from, int to, Classes target) {
    split(column, 1, 0, rows, from, to, target);
  }

  /** Does the same for codes that stand at {@code row * stride + offset} in an array. */
  void split(int[] cells, int stride, int offset, int[] rows, int from, int to, Classes target) {
    codes.count(cells, stride, offset, rows, from, to);
    if (usedLabels.length < (to - from) / 2) {
      usedLabels = new int[Numbers.grown(usedLabels.length, (to - from) / 2)];
    }
    target.reserve(to - from);
    scatter(rows, from, to - from, target);
  }

  private void scatter(int[] rows, int from, int size, Classes target) {
    int[] labels = codes.labels();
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
