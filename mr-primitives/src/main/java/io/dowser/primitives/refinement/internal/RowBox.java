package io.dowser.primitives.refinement.internal;

import io.dowser.avro.Comparison;
import io.dowser.avro.Operands;
import io.dowser.kernel.RowMatrix;
import io.dowser.primitives.evidence.EvidenceSpace;
import io.dowser.primitives.evidence.internal.Relations;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Some rows of a matrix, in rising order, with the least and the greatest code of each column. */
final class RowBox {
  /**
   * What a column has in a box.
   *
   * @param nulls negative if a row has a null that equals nothing
   */
  private record Range(int least, int greatest, int nulls) {}

  final int[] rows;
  private final RowMatrix matrix;

  /** A column's range is found when it is first needed. */
  private final @Nullable Range[] ranges;

  RowBox(RowMatrix matrix, int[] rows) {
    this.matrix = matrix;
    this.rows = rows;
    this.ranges = new Range[matrix.columns()];
  }

  /** Returns the box of rows that are in any order. */
  static RowBox of(RowMatrix matrix, int[] rows) {
    int[] sorted = rows.clone();
    Arrays.sort(sorted);
    return new RowBox(matrix, sorted);
  }

  /** Returns where this box's rows end in a part of an array that has them before all others. */
  int endIn(int[] mixed, int from, int to) {
    int low = from;
    int high = to;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (has(mixed[middle])) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private boolean has(int row) {
    return row >= rows[0] && row <= rows[rows.length - 1] && Arrays.binarySearch(rows, row) >= 0;
  }

  private Range range(int column) {
    Range range = ranges[column];
    if (range == null) {
      int least = Integer.MAX_VALUE;
      int greatest = -1;
      int nulls = 0;
      for (int row : rows) {
        int code = matrix.code(row, column);
        least = Math.min(least, (code | (code >> 31)) & Integer.MAX_VALUE);
        greatest = Math.max(greatest, code);
        nulls |= code;
      }
      range = new Range(least, greatest, nulls);
      ranges[column] = range;
    }
    return range;
  }

  /**
   * Returns the set of outcomes that a comparison can have with t from this box and s from another.
   */
  int outcomes(Comparison comparison, RowBox other) {
    if (comparison.getOperands() != Operands.TS) {
      RowBox box = comparison.getOperands() == Operands.TT ? this : other;
      int outcomes = 0;
      for (int row : box.rows) {
        outcomes |= 1 << outcome(comparison, row);
      }
      return outcomes;
    }
    Range left = range(comparison.getLeft());
    Range right = other.range(comparison.getRight());
    int outcomes = (left.nulls | right.nulls) < 0 ? Relations.INCOMPARABLE : 0;
    if (left.greatest >= 0 && right.greatest >= 0) {
      outcomes |= left.least < right.greatest ? Relations.LESS : 0;
      outcomes |= left.greatest > right.least ? Relations.GREATER : 0;
      outcomes |=
          left.least <= right.greatest && left.greatest >= right.least ? Relations.EQUAL : 0;
    }
    return outcomes;
  }

  /**
   * Returns a code that splits the values that two boxes have in two columns: the nulls first, if
   * any.
   */
  int middle(int column, RowBox other, int otherColumn) {
    Range one = range(column);
    Range two = other.range(otherColumn);
    boolean mixed = (one.nulls < 0 && one.greatest >= 0) || (two.nulls < 0 && two.greatest >= 0);
    return mixed
        ? -1
        : (int)
            (((long) Math.min(one.least, two.least) + Math.max(one.greatest, two.greatest)) >> 1);
  }

  /** Splits the rows into those with a code up to a limit in a column, and the others. */
  List<RowBox> splitAt(int column, int limit) {
    return split(row -> matrix.code(row, column) <= limit);
  }

  /**
   * Splits the rows by whether a comparison within each has the outcome that it has in the first.
   */
  List<RowBox> splitBy(Comparison comparison) {
    int first = outcome(comparison, rows[0]);
    return split(row -> outcome(comparison, row) == first);
  }

  /** Splits the rows in the middle, whatever their codes. */
  List<RowBox> halves() {
    return parts(
        Arrays.copyOf(rows, rows.length / 2),
        Arrays.copyOfRange(rows, rows.length / 2, rows.length));
  }

  /** Returns the parts that have rows. */
  private List<RowBox> split(IntPredicate isLow) {
    int[] low = new int[rows.length];
    int[] high = new int[rows.length];
    int lows = 0;
    for (int i = 0; i < rows.length; i++) {
      low[lows] = rows[i];
      high[i - lows] = rows[i];
      lows += isLow.test(rows[i]) ? 1 : 0;
    }
    return parts(Arrays.copyOf(low, lows), Arrays.copyOf(high, rows.length - lows));
  }

  private List<RowBox> parts(int[] first, int[] second) {
    return first.length == 0 || second.length == 0
        ? List.of(this)
        : List.of(new RowBox(matrix, first), new RowBox(matrix, second));
  }

  private int outcome(Comparison comparison, int row) {
    return EvidenceSpace.outcome(
        comparison,
        matrix.code(row, comparison.getLeft()),
        matrix.code(row, comparison.getRight()));
  }
}
