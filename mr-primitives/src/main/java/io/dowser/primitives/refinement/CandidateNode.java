package io.dowser.primitives.refinement;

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

  /** The number of nodes from this one down. */
  int weight = 1;

  /** The tree's clock when a candidate was last added here or below. No two nodes share a time. */
  long changed;

  /**
   * These two arrays are replaced and never altered, so a walk may go on while the tree changes.
   */
  int[] columns = NO_COLUMNS;

  CandidateNode[] children = NO_CHILDREN;

  /** Returns the child for a column, which is added if there is none. */
  CandidateNode child(int column) {
    int at = Arrays.binarySearch(columns, column);
    if (at >= 0) {
      return children[at];
    }
    at = ~at;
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
        }
      }
      columns = keptColumns;
      children = keptChildren;
    }
  }
}
