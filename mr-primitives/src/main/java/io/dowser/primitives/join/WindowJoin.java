package io.dowser.primitives.join;

import io.dowser.avro.Window;
import io.dowser.kernel.RowMatrix;
import io.dowser.kernel.internal.Groups;
import io.dowser.primitives.eqclass.ClassSplitter;
import io.dowser.primitives.eqclass.Classes;
import java.util.stream.IntStream;

/**
 * Pairs each row with its neighbour at some distance within its class. Rows are first sorted by all
 * columns, the last one leading, so that neighbours agree on much and refute many candidates.
 */
public final class WindowJoin {
  /** Takes one pair of rows. */
  @FunctionalInterface
  public interface PairConsumer {
    void accept(int first, int second);
  }

  private final RowMatrix matrix;
  private final int[] sorted;

  public WindowJoin(RowMatrix matrix) {
    this.matrix = matrix;
    int[] order = IntStream.range(0, matrix.rows()).toArray();
    for (int column = 0; column < matrix.columns(); column++) {
      order = Groups.sortedBy(order, matrix.column(column));
    }
    this.sorted = order;
  }

  /** Visits the pairs in a column's classes that stand as far apart as the window says. */
  public void join(Window window, PairConsumer pairs) {
    Classes classes = new Classes();
    new ClassSplitter().split(matrix, window.getColumn(), sorted, 0, sorted.length, classes);
    int[] rows = classes.rows();

    for (int i = 0; i < classes.count(); i++) {
      for (int at = classes.start(i); at < classes.end(i); at++) {
        int reach = Math.min(window.getFarthest(), classes.end(i) - 1 - at);
        for (int distance = window.getNearest(); distance <= reach; distance++) {
          pairs.accept(rows[at], rows[at + distance]);
        }
      }
    }
  }
}
