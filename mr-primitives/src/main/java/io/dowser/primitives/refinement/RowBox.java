package io.dowser.primitives.refinement;

import io.dowser.avro.Comparison;
import io.dowser.avro.Operands;
import io.dowser.kernel.RowMatrix;
import io.dowser.primitives.evidence.EvidenceSpace;
import io.dowser.primitives.evidence.Relations;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/** Some rows of a matrix, with the least and the greatest code that they have in each column. */
final class RowBox {
  final int[] rows;
  private final RowMatrix matrix;
  private final int[] least;
  private final int[] greatest;

  /** For each column, negative if a row has a null that equals nothing. */
  private final int[] nulls;

  RowBox(RowMatrix matrix, int[] rows) {
    this.matrix = matrix;
    this.rows = rows;
    int columns = matrix.columns();
    least = new int[columns];
    greatest = new int[columns];
    nulls = new int[columns];
    int[] cells = matrix.cells();
    Arrays.fill(least, Integer.MAX_VALUE);
    Arrays.fill(greatest, -1);
    for (int row : rows) {
      for (int column = 0; column < columns; column++) {
        int code = cells[row * columns + column];
        least[column] = Math.min(least[column], (code | (code >> 31)) & Integer.MAX_VALUE);
        greatest[column] = Math.max(greatest[column], code);
        nulls[column] |= code;
      }
    }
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
    int left = comparison.getLeft();
    int right = comparison.getRight();
    int outcomes = (nulls[left] | other.nulls[right]) < 0 ? Relations.INCOMPARABLE : 0;
    if (greatest[left] >= 0 && other.greatest[right] >= 0) {
      outcomes |= least[left] < other.greatest[right] ? Relations.LESS : 0;
      outcomes |= greatest[left] > other.least[right] ? Relations.GREATER : 0;
      outcomes |=
          least[left] <= other.greatest[right] && greatest[left] >= other.least[right]
              ? Relations.EQUAL
              : 0;
    }
    return outcomes;
  }

  /**
   * Returns a code that parts the values that two boxes have in two columns: the nulls first, if
   * any.
   */
  int middle(int column, RowBox other, int otherColumn) {
    boolean mixed =
        (nulls[column] < 0 && greatest[column] >= 0)
            || (other.nulls[otherColumn] < 0 && other.greatest[otherColumn] >= 0);
    long low = Math.min(least[column], other.least[otherColumn]);
    return mixed
        ? -1
        : (int) ((low + Math.max(greatest[column], other.greatest[otherColumn])) >> 1);
  }

  /** Parts the rows into those with a code up to a limit in a column, and the others. */
  List<RowBox> splitAt(int column, int limit) {
    return split(row -> matrix.code(row, column) <= limit);
  }

  /**
   * Parts the rows by whether a comparison within each has the outcome that it has in the first.
   */
  List<RowBox> splitBy(Comparison comparison) {
    int first = outcome(comparison, rows[0]);
    return split(row -> outcome(comparison, row) == first);
  }

  /** Parts the rows in the middle, whatever their codes. */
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
