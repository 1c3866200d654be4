package io.dowser.primitives.refinement;

import io.dowser.avro.Target;
import io.dowser.kernel.RowMatrix;
import io.dowser.kernel.internal.Numbers;
import java.util.Arrays;

/** Looks in one class of rows for a pair that breaks a target. */
final class ClassCheck {
  /** The answer when the target holds. Any other holds a row in each half. */
  static final long HOLDS = -1;

  private final RowMatrix matrix;

  /**
   * The class in the order of one column, each row below its code. Nulls with no order are left
   * out.
   */
  private long[] sorted = {};

  private int sortedSize;
  private int sortedColumn = -1;
  private int[] rows = {};
  private int from;
  private int to;

  ClassCheck(RowMatrix matrix) {
    this.matrix = matrix;
  }

  static int first(long witness) {
    return (int) (witness >>> Integer.SIZE);
  }

  static int second(long witness) {
    return (int) witness;
  }

  /** Moves to a class of at least two rows. */
  void select(int[] classRows, int start, int end) {
    rows = classRows;
    from = start;
    to = end;
    sortedColumn = -1;
  }

  long witness(Target target) {
    return switch (target.getKind()) {
      case UNIQUE -> pair(rows[from], rows[from + 1]);
      case CONSTANT -> findSplit(target.getLeft());
      case SAME_ORDER -> findSwap(target.getLeft(), target.getRight(), 1);
      case OPPOSITE_ORDER -> findSwap(target.getLeft(), target.getRight(), -1);
    };
  }

  private long findSplit(int column) {
    int code = matrix.code(rows[from], column);
    for (int i = from + 1; i < to; i++) {
      if (matrix.code(rows[i], column) != code) {
        return pair(rows[from], rows[i]);
      }
    }
    return HOLDS;
  }

  /** Walks up the left column, with the highest signed right value of all rows strictly before. */
  private long findSwap(int left, int right, int sign) {
    sortBy(left);
    int highest = Integer.MIN_VALUE;
    int highestRow = 0;
    int before = highest;
    int beforeRow = 0;
    for (int i = 0; i < sortedSize; i++) {
      if (i > 0 && first(sorted[i]) != first(sorted[i - 1])) {
        before = highest;
        beforeRow = highestRow;
      }
      int row = second(sorted[i]);
      int code = matrix.code(row, right);
      if (code >= 0 && sign * code < before) {
        return pair(beforeRow, row);
      }
      if (code >= 0 && sign * code > highest) {
        highest = sign * code;
        highestRow = row;
      }
    }
    return HOLDS;
  }

  private void sortBy(int column) {
    if (sortedColumn == column) {
      return;
    }
    if (sorted.length < to - from) {
      sorted = new long[Numbers.grown(sorted.length, to - from)];
    }
    sortedSize = 0;
    for (int i = from; i < to; i++) {
      int code = matrix.code(rows[i], column);
      if (code >= 0) {
        sorted[sortedSize++] = pair(code, rows[i]);
      }
    }
    Arrays.sort(sorted, 0, sortedSize);
    sortedColumn = column;
  }

  private static long pair(int first, int second) {
    return ((long) first << Integer.SIZE) | second;
  }
}
