package io.dowser.primitives.eqclass;

import java.util.stream.IntStream;

/**
 * Intersects partitions as TANE does: it labels the rows by one, and splits the other's classes by
 * that.
 */
final class Intersector {
  private final ClassSplitter splitter = new ClassSplitter();

  /** By row: its class in the first partition, or a negative number that no other row has. */
  private final int[] labels;

  Intersector(int rows) {
    labels = IntStream.range(0, rows).map(row -> ~row).toArray();
  }

  Classes intersect(Classes first, Classes second) {
    for (int i = 0; i < first.count(); i++) {
      for (int at = first.start(i); at < first.end(i); at++) {
        labels[first.rows[at]] = i;
      }
    }
    Classes product = new Classes();
    for (int i = 0; i < second.count(); i++) {
      splitter.split(labels, 1, 0, second.rows, second.start(i), second.end(i), product);
    }
    for (int at = 0; at < first.size(); at++) {
      labels[first.rows[at]] = ~first.rows[at];
    }
    return product;
  }
}
