package io.dowser.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.kernel.ByteStrings;
import io.dowser.kernel.Nulls;
import io.dowser.kernel.RowBlocks;
import io.dowser.kernel.RowMatrix;
import java.util.Random;

/** Synthetic inputs that are the same in every run. */
public final class Inputs {
  private Inputs() {}

  public static Random random() {
    return new Random(1);
  }

  /** Returns cells drawn evenly from the given number of numbers, each behind the same prefix. */
  public static ByteStrings cells(int count, int values, String prefix) {
    Random random = random();
    ByteStrings cells = new ByteStrings();
    for (int i = 0; i < count; i++) {
      cells.add((prefix + random.nextInt(values)).getBytes(UTF_8));
    }
    return cells;
  }

  /**
   * Returns a table with no nulls. Its columns are independent, and the codes to draw from fall
   * geometrically, from a quarter of the rows in the first column to 2 in the last.
   */
  public static RowMatrix table(int rows, int columns) {
    Random random = random();
    int[][] codes = new int[rows][columns];
    for (int column = 0; column < columns; column++) {
      int values = (int) (2 * Math.pow(rows / 8.0, 1 - column / (columns - 1.0)));
      for (int[] row : codes) {
        row[column] = 1 + random.nextInt(values);
      }
    }
    return RowMatrix.of(RowBlocks.of(0, codes), Nulls.EQUAL);
  }
}
