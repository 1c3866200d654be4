package io.dowser.primitives.join;

import io.dowser.kernel.RowMatrix;

/** Takes the pairs that a join finds, many at a time. Rows are positions in the matrix. */
public interface PairVisitor {
  /** Takes each unordered pair of the rows. */
  void within(RowMatrix matrix, int[] rows);

  /** Takes each pair of one left and one right row. */
  void between(RowMatrix matrix, int[] left, int[] right);
}
