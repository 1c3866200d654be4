package io.dowser.primitives.eqclass;

import io.dowser.avro.EquivalenceClasses;
import io.dowser.kernel.Packed;
import io.dowser.kernel.internal.Numbers;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Classes of at least two rows, end to end in one array. A kernel fills it again and again, so the
 * arrays are longer than their content.
 */
public final class Classes {
  int[] rows = {};
  int[] ends = {};
  int count;

  /** Returns one class of all rows below a number, or none if there are fewer than two. */
  public static Classes whole(int rowCount) {
    Classes classes = new Classes();
    classes.rows = IntStream.range(0, rowCount).toArray();
    classes.ends = new int[] {rowCount};
    classes.count = rowCount > 1 ? 1 : 0;
    return classes;
  }

  /** Returns the classes of a record, in a table small enough that a row's id is its position. */
  public static Classes of(EquivalenceClasses record) {
    Classes classes = new Classes();
    classes.rows = Packed.ints(record.getRows());
    classes.ends = Packed.ints(record.getSizes());
    classes.count = classes.ends.length;
    for (int i = 1; i < classes.count; i++) {
      classes.ends[i] += classes.ends[i - 1];
    }
    return classes;
  }

  public int count() {
    return count;
  }

  /** Returns the array itself. */
  public int[] rows() {
    return rows;
  }

  public int start(int index) {
    return index == 0 ? 0 : ends[index - 1];
  }

  public int end(int index) {
    return ends[index];
  }

  /** Returns the number of rows in all classes together. */
  public int size() {
    return start(count);
  }

  /** Returns the rows that share a class with an earlier row. */
  public int surplus() {
    return size() - count;
  }

  public void clear() {
    count = 0;
  }

  /** Makes room for n more rows. */
  void reserve(int more) {
    if (rows.length - size() < more) {
      rows = Arrays.copyOf(rows, Numbers.grown(rows.length, (long) size() + more));
    }
    if (ends.length - count < more / 2) {
      ends = Arrays.copyOf(ends, Numbers.grown(ends.length, (long) count + more / 2));
    }
  }
}
