package io.dowser.primitives.refinement.internal;

import io.dowser.kernel.RowMatrix;
import io.dowser.primitives.eqclass.Classes;

/**
 * Brings the rows of the next classes into the cache. They lie all over the table, and only in a
 * loop with no branch do their cache misses overlap.
 */
final class Prefetcher {
  private static final int ROWS = 1024;

  /** With fewer rows in the classes, they are likely to be in the cache already. */
  private static final int FEWEST_ROWS = 1 << 14;

  private final RowMatrix matrix;
  private final Classes classes;
  private int fetched;

  /** It keeps the JIT from dropping the reads. */
  @SuppressWarnings("unused")
  private int sum;

  Prefetcher(RowMatrix matrix, Classes classes) {
    this.matrix = matrix;
    this.classes = classes;
    this.fetched = classes.size() < FEWEST_ROWS ? classes.size() : 0;
  }

  /** Call it before each class, in their order. */
  void reach(int index) {
    if (fetched <= classes.start(index)) {
      fetch(classes.start(index));
    }
  }

  private void fetch(int from) {
    fetched = (int) Math.min(classes.size(), (long) from + ROWS);
    int[] rows = classes.rows();
    int codes = 0;
    for (int i = from; i < fetched; i++) {
      codes += matrix.code(rows[i], 0) + matrix.code(rows[i], matrix.columns() - 1);
    }
    sum += codes;
  }
}
