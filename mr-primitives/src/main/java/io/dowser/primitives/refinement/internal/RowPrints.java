package io.dowser.primitives.refinement.internal;

import io.dowser.kernel.RowMatrix;

/**
 * A few rows with seven bits of each code, eight columns to a word. Two rows can agree only on the
 * columns on which these bits do, and one subtraction tells that for eight.
 */
final class RowPrints {
  private static final long ONES = 0x0101010101010101L;
  private static final int MASK = 0x7F;

  /** Multiplying by this gathers the lowest bit of each byte in the highest byte. */
  private static final long GATHER = 0x0102040810204080L;

  private final RowMatrix matrix;
  private final int words;
  private final long[] prints;

  RowPrints(RowMatrix matrix, int mostRows) {
    this.matrix = matrix;
    this.words = (matrix.columns() + Long.BYTES - 1) / Long.BYTES;
    this.prints = new long[words * mostRows];
  }

  void load(int[] rows, int from, int to) {
    int[] cells = matrix.cells();
    int columns = matrix.columns();
    int whole = columns / Long.BYTES;
    int next = 0;
    for (int i = from; i < to; i++) {
      int cell = rows[i] * columns;
      for (int word = 0; word < whole; word++, cell += Long.BYTES) {
        prints[next++] = four(cells, cell) | (long) four(cells, cell + 4) << Integer.SIZE;
      }
      if (whole < words) {
        long print = 0;
        for (int at = columns % Long.BYTES - 1; at >= 0; at--) {
          print = print << Byte.SIZE | (cells[cell + at] & MASK);
        }
        prints[next++] = print;
      }
    }
  }

  /**
   * Returns one word of the set of columns on which two of the loaded rows may agree. Bits past the
   * last column have no meaning.
   */
  long agreements(int first, int second, int word) {
    long equal = 0;
    for (int at = Math.min(words, (word + 1) * Long.BYTES) - 1; at >= word * Long.BYTES; at--) {
      long differences = prints[first * words + at] ^ prints[second * words + at];
      equal = equal << Byte.SIZE | ((((ONES << 7) - differences) >>> 7 & ONES) * GATHER) >>> 56;
    }
    return equal;
  }

  private static int four(int[] cells, int at) {
    return (cells[at] & MASK)
        | (cells[at + 1] & MASK) << 8
        | (cells[at + 2] & MASK) << 16
        | (cells[at + 3] & MASK) << 24;
  }
}
