package io.dowser.primitives.evidence;

import io.dowser.avro.Comparison;
import io.dowser.avro.Operands;
import io.dowser.kernel.RowMatrix;
import io.dowser.primitives.evidence.internal.NumberedPairs;
import java.util.Arrays;

/**
 * Some rows, column by column, against which one row at a time is compared. Each comparison is a
 * loop with no branch that shifts its bits into an int for each row, which the JIT vectorises.
 */
final class Tile {
  static final int ROWS = 1024;

  /** Against so few rows, starting a loop for each comparison costs more than the loop saves. */
  private static final int FEW_ROWS = 8;

  private final EvidenceSpace space;

  /** If each column is compared with itself, the bits that each takes in a pattern; else none. */
  private final int[] widths;

  /** For each comparison, its lane: the int in which its bits go, before those of later ones. */
  private final int[] laneOf;

  private final int[][] lanes;

  /** For each comparison, the right operands: a null is below all here, and above all in highs. */
  private final int[][] lows;

  private final int[][] highs;
  private final int bits;

  /** The rows, if they are few enough to be compared where they lie. */
  private final int[] few = new int[FEW_ROWS];

  private boolean hasFew;

  Tile(EvidenceSpace space) {
    this.space = space;
    widths = new int[space.comparesEachColumnWithItself() ? space.size() : 0];
    Arrays.setAll(widths, this::width);
    laneOf = new int[space.size()];
    int lane = 0;
    int used = 0;
    for (int i = 0; i < laneOf.length; i++) {
      if (used + width(i) > Integer.SIZE) {
        lane++;
        used = 0;
      }
      laneOf[i] = lane;
      used += width(i);
    }
    bits = lane * Integer.SIZE + used;
    // An even number, since two lanes make a word of a pattern.
    lanes = new int[(lane + 2) & ~1][ROWS];
    lows = new int[space.size()][ROWS];
    highs = new int[space.size()][];
    Arrays.setAll(highs, i -> width(i) == 2 ? new int[ROWS] : lows[i]);
  }

  /** Returns how many of a pattern's lowest bits can be set. */
  int bits() {
    return bits;
  }

  /**
   * Returns the lanes that {@link #compare} fills. Lanes 2w and 2w + 1 make word w of a pattern.
   */
  int[][] lanes() {
    return lanes;
  }

  void load(RowMatrix matrix, int[] rows, int from, int size) {
    hasFew = size <= FEW_ROWS && widths.length > 0;
    if (hasFew) {
      System.arraycopy(rows, from, few, 0, size);
      return;
    }
    for (int i = 0; i < laneOf.length; i++) {
      Comparison comparison = space.comparison(i);
      for (int j = 0; j < size; j++) {
        int code = matrix.code(rows[from + j], comparison.getRight());
        highs[i][j] = code < 0 ? NumberedPairs.ABOVE_ALL : code;
        lows[i][j] =
            comparison.getOperands() == Operands.SS
                ? EvidenceSpace.outcome(
                    comparison, matrix.code(rows[from + j], comparison.getLeft()), code)
                : Math.max(code, -1);
      }
    }
  }

  /** Compares a row, as t, with the first {@code size} rows of the tile, as s. */
  void compare(RowMatrix matrix, int row, int size) {
    if (hasFew) {
      for (int j = 0; j < size; j++) {
        compareOne(matrix.cells(), row * matrix.columns(), few[j] * matrix.columns(), j);
      }
      return;
    }
    for (int lane = 0; lane <= laneOf[laneOf.length - 1]; lane++) {
      Arrays.fill(lanes[lane], 0, size, 0);
    }
    for (int i = 0; i < laneOf.length; i++) {
      Comparison comparison = space.comparison(i);
      int[] lane = lanes[laneOf[i]];
      int code = matrix.code(row, comparison.getLeft());
      if (comparison.getOperands() == Operands.SS) {
        shiftIn(lane, lows[i], width(i), size);
      } else if (comparison.getOperands() == Operands.TT) {
        int right = matrix.code(row, comparison.getRight());
        shiftIn(lane, EvidenceSpace.outcome(comparison, code, right), width(i), size);
      } else if (code < 0) {
        shiftIn(lane, (1 << width(i)) - 1, width(i), size);
      } else if (comparison.getOrdered()) {
        shiftInOrder(lane, lows[i], highs[i], code, size);
      } else {
        shiftInDifference(lane, lows[i], code, size);
      }
    }
  }

  private void compareOne(int[] cells, int t, int s, int place) {
    int lane = 0;
    int pattern = 0;
    for (int i = 0; i < widths.length; i++) {
      if (lane != laneOf[i]) {
        lanes[lane++][place] = pattern;
        pattern = 0;
      }
      int left = cells[t + i];
      int right = cells[s + i];
      int less = ((left - right) | left | right) >>> 31;
      int greater = ((right - left) | left | right) >>> 31;
      pattern = pattern << widths[i] | less | greater << (widths[i] - 1);
    }
    lanes[lane][place] = pattern;
  }

  /** Returns the evidence set that the pattern at an offset of an array stands for. */
  long[] expand(long[] patterns, int offset) {
    long[] evidence = new long[space.words()];
    int lane = -1;
    long rest = 0;
    for (int i = laneOf.length - 1; i >= 0; i--) {
      if (lane != laneOf[i]) {
        lane = laneOf[i];
        rest = patterns[offset + lane / 2] >>> (lane % 2 * Integer.SIZE);
      }
      evidence[i >>> 6] |= (rest & 1) << i;
      if (width(i) == 2) {
        evidence[space.greaterBit(i) >>> 6] |= ((rest >>> 1) & 1) << i;
      }
      rest >>>= width(i);
    }
    return evidence;
  }

  private int width(int comparison) {
    return space.comparison(comparison).getOrdered() ? 2 : 1;
  }

  private static void shiftInDifference(int[] lane, int[] codes, int code, int size) {
    for (int j = 0; j < size; j++) {
      int difference = codes[j] ^ code;
      lane[j] = (lane[j] << 1) | ((difference | -difference) >>> 31);
    }
  }

  private static void shiftInOrder(int[] lane, int[] lows, int[] highs, int code, int size) {
    for (int j = 0; j < size; j++) {
      lane[j] = (lane[j] << 2) | ((code - highs[j]) >>> 31) | (((lows[j] - code) >>> 30) & 2);
    }
  }

  private static void shiftIn(int[] lane, int[] outcomes, int width, int size) {
    for (int j = 0; j < size; j++) {
      lane[j] = (lane[j] << width) | outcomes[j];
    }
  }

  private static void shiftIn(int[] lane, int outcome, int width, int size) {
    for (int j = 0; j < size; j++) {
      lane[j] = (lane[j] << width) | outcome;
    }
  }
}
