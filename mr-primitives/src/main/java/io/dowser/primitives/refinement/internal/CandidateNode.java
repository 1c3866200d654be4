package io.dowser.primitives.refinement.internal;

import io.dowser.kernel.internal.Bits;
import java.util.Arrays;

/**
 * A left side in a {@link CandidateTree}: the columns on the path from the root, in rising order.
 */
final class CandidateNode {
  private static final int[] NO_COLUMNS = {};
  private static final CandidateNode[] NO_CHILDREN = {};

  /** The targets for which this left side is a candidate. */
  long targets;

  /** The targets of this node and of all below it. */
  long reach;

  /** The columns under 64 of all nodes that are, or once were, below this one. */
  long lowBelow;

  /** The number of nodes from this one down. */
  int weight = 1;

  /** The tree's clock when a candidate was last added here or below. No two nodes share a time. */
  long changed;

  int[] columns = NO_COLUMNS;

  CandidateNode[] children = NO_CHILDREN;

  /** The children's columns below 64, as a set. It spares most searches a look at the arrays. */
  private long low;

  private boolean hasHigh;

  /** Returns the first column from one on that has a child and is in a set, or -1. */
  int next(long[] set, int from) {
    long left = from < Long.SIZE ? low & set[0] & (-1L << from) : 0;
    if (left != 0) {
      return Long.numberOfTrailingZeros(left);
    }
    return hasHigh ? nextHigh(set, from) : -1;
  }

  private int nextHigh(long[] set, int from) {
    for (int i = Long.bitCount(low); i < columns.length; i++) {
      if (columns[i] >= from && Bits.has(set, columns[i])) {
        return columns[i];
      }
    }
    return -1;
  }

  /** Returns the first column from one on that has a child, or -1. */
  int next(int from) {
    long left = from < Long.SIZE ? low & (-1L << from) : 0;
    if (left != 0) {
      return Long.numberOfTrailingZeros(left);
    }
    for (int i = Long.bitCount(low); i < columns.length; i++) {
      if (columns[i] >= from) {
        return columns[i];
      }
    }
    return -1;
  }

  boolean has(int column) {
    return column < Long.SIZE
        ? (low >>> column & 1) != 0
        : Arrays.binarySearch(columns, column) >= 0;
  }

  /** Returns those of some targets that have a candidate here, or below by columns of a set. */
  long targetsWithin(long[] set, long wanted) {
    long open = reach & wanted & ~targets;
    for (long left = low & set[0]; left != 0 && open != 0; left &= left - 1) {
      CandidateNode child = children[Long.bitCount(low & (left - 1) & ~left)];
      if ((child.reach & open) != 0) {
        open &= ~child.targetsWithin(set, open);
      }
    }
    for (int i = Long.bitCount(low); hasHigh && i < columns.length && open != 0; i++) {
      if (Bits.has(set, columns[i])) {
        open &= ~children[i].targetsWithin(set, open);
      }
    }
    return reach & wanted & ~open;
  }

  /** Returns the child for a column that has one. */
  CandidateNode get(int column) {
    return children[
        column < Long.SIZE
            ? Long.bitCount(low & ~(-1L << column))
            : Arrays.binarySearch(columns, column)];
  }

  /** Returns the child for a column, which is added if there is none. */
  CandidateNode child(int column) {
    if (has(column)) {
      return get(column);
    }
    low |= column < Long.SIZE ? 1L << column : 0;
    hasHigh |= column >= Long.SIZE;
    int at = ~Arrays.binarySearch(columns, column);
    int later = columns.length - at;
    columns = Arrays.copyOf(columns, columns.length + 1);
    children = Arrays.copyOf(children, columns.length);
    System.arraycopy(columns, at, columns, at + 1, later);
    System.arraycopy(children, at, children, at + 1, later);
    columns[at] = column;
    children[at] = new CandidateNode();
    return children[at];
  }

  /**
   * Brings the sums up to date after candidates were removed, and drops children with none left.
   */
  void prune() {
    int alive = 0;
    reach = targets;
    weight = 1;
    for (CandidateNode child : children) {
      if (child.reach != 0) {
        alive++;
        reach |= child.reach;
        weight += child.weight;
      }
    }
    if (alive < children.length) {
      int[] keptColumns = new int[alive];
      CandidateNode[] keptChildren = new CandidateNode[alive];
      for (int i = 0, kept = 0; i < children.length; i++) {
        if (children[i].reach != 0) {
          keptColumns[kept] = columns[i];
          keptChildren[kept++] = children[i];
        } else if (columns[i] < Long.SIZE) {
          low &= ~(1L << columns[i]);
        }
      }
      columns = keptColumns;
      children = keptChildren;
    }
  }
}
