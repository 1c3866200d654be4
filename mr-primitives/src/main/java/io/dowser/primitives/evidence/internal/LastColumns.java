package io.dowser.primitives.evidence.internal;

import io.dowser.kernel.RowMatrix;
import io.dowser.primitives.eqclass.ClassSplitter;
import io.dowser.primitives.eqclass.Classes;
import io.dowser.primitives.evidence.EvidenceSets;
import io.dowser.primitives.evidence.EvidenceSpace;

/**
 * Finds, for each column, two rows that differ on it and agree on as many of the last other columns
 * as any do. Such pairs refute all left sides that start at those columns, which have few values.
 * That spares the pivot pass a split, or with small memory a shuffle, of the whole table for each.
 */
public final class LastColumns {
  /** The property that adds these pairs to a sample. */
  public static final String WANTED = "dowser.job.sample.last-columns";

  private final RowMatrix rows;
  private final EvidenceSpace space;
  private final ClassSplitter splitter = new ClassSplitter();

  public LastColumns(RowMatrix rows, EvidenceSpace space) {
    this.rows = rows;
    this.space = space;
  }

  public void compare(EvidenceSets target) {
    long[] set = new long[space.words()];
    for (int column = 0; column < rows.columns(); column++) {
      boolean found = false;
      Classes classes = Classes.whole(rows.rows());
      for (int next = rows.columns() - 1; classes.count() > 0; next--) {
        Classes finer = new Classes();
        for (int i = 0; i < classes.count(); i++) {
          int first = classes.rows()[classes.start(i)];
          int other = differing(classes, i, column);
          if (other >= 0 && finer.count() == 0) {
            space.compare(rows, first, other, set);
            found = true;
          }
          int by = next <= column ? next - 1 : next;
          if (other >= 0 && by >= 0) {
            splitter.split(rows, by, classes.rows(), classes.start(i), classes.end(i), finer);
          }
        }
        classes = finer;
      }
      if (found) {
        space.addPair(set, 1, target);
      }
    }
  }

  /** Returns a row of a class that differs from its first on a column, or -1. */
  private int differing(Classes classes, int index, int column) {
    int code = rows.code(classes.rows()[classes.start(index)], column);
    for (int i = classes.start(index) + 1; i < classes.end(index); i++) {
      if (rows.code(classes.rows()[i], column) != code) {
        return classes.rows()[i];
      }
    }
    return -1;
  }
}
