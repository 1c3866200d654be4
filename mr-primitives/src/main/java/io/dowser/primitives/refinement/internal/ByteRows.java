package io.dowser.primitives.refinement.internal;

import io.dowser.kernel.RowMatrix;
import java.util.Arrays;

/**
 * Some rows with seven bits of each code, eight rows to a word, in loops that the JIT vectorises.
 * That is enough to tell which rows are alike, though not whether they agree.
 */
final class ByteRows {
  private static final long ONES = 0x0101010101010101L;
  private static final int MASK = 0x7F;

  /** A byte must hold a count of differences, and a greater one for a row that is no partner. */
  private static final int MOST_COLUMNS = MASK - 1;

  private final long[][] columns;
  private final long[] counts;
  private int size;

  ByteRows(int columns, int mostRows) {
    this.counts = new long[mostRows / Long.BYTES + 1];
    this.columns = new long[Math.min(columns, MOST_COLUMNS)][counts.length];
  }

  void load(RowMatrix matrix, int[] rows, int from, int to) {
    size = to - from;
    for (int column = 0; column < columns.length; column++) {
      Arrays.fill(columns[column], 0, size / Long.BYTES + 1, 0);
      for (int row = 0; row < size; row++) {
        columns[column][row / Long.BYTES] |=
            (long) (matrix.code(rows[from + row], column) & MASK) << (row * Byte.SIZE);
      }
    }
  }

  /** Returns the other row that differs from one in the fewest columns. */
  int nearest(int row) {
    int words = size / Long.BYTES + 1;
    Arrays.fill(counts, 0, words, 0);
    for (long[] column : columns) {
      addDifferences(counts, column, ONES * byteOf(column, row), words);
    }
    counts[row / Long.BYTES] |= (long) MASK << (row * Byte.SIZE);
    counts[words - 1] |= (ONES * MASK) << (size * Byte.SIZE);
    int nearest = 0;
    int fewest = MASK;
    for (int word = 0; word < words; word++) {
      // A byte below the fewest so far borrows from its highest bit.
      while (((counts[word] - ONES * fewest) & (ONES << 7)) != 0) {
        nearest =
            word * Long.BYTES
                + Long.numberOfTrailingZeros((counts[word] - ONES * fewest) & (ONES << 7))
                    / Byte.SIZE;
        fewest = byteOf(counts, nearest);
      }
    }
    return nearest;
  }

  private static void addDifferences(long[] counts, long[] column, long own, int words) {
    for (int word = 0; word < words; word++) {
      counts[word] += (((column[word] ^ own) + ONES * MASK) >>> 7) & ONES;
    }
  }

  private static int byteOf(long[] words, int row) {
    return (int) (words[row / Long.BYTES] >>> (row * Byte.SIZE)) & MASK;
  }
}
