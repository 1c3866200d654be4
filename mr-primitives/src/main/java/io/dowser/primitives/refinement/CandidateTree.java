package io.dowser.primitives.refinement;

import io.dowser.kernel.internal.Bits;
import io.dowser.kernel.internal.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A prefix tree of the left sides that no evidence has refuted yet, for one group of targets. */
public final class CandidateTree {
  /** Takes a left side with some of its targets. */
  @FunctionalInterface
  public interface Visitor {
    void visit(int[] columns, long targets);
  }

  private record Refuted(int[] columns, long targets) {}

  final CandidateNode root = new CandidateNode();

  private final TargetGroup group;
  private final int firstColumn;
  private final int maxSize;
  private final int[] path;
  private final long[] differences;
  private final long[] members;

  /**
   * For each column, the targets for which a subset of a refuted side plus that column is there.
   */
  private final long[] implied;

  private long clock;

  /**
   * Makes an empty tree.
   *
   * @param firstColumn the least column by which a refuted left side is extended
   * @param maxSize the most columns that a left side is extended to
   */
  public CandidateTree(TargetGroup group, int firstColumn, int maxSize) {
    this.group = group;
    this.firstColumn = firstColumn;
    this.maxSize = maxSize;
    this.path = new int[group.space().size()];
    this.differences = new long[group.space().planeWords()];
    this.members = new long[differences.length];
    this.implied = new long[path.length];
  }

  public TargetGroup group() {
    return group;
  }

  public boolean isEmpty() {
    return root.reach == 0;
  }

  /** Adds a left side, in rising order, for some targets. */
  public void add(int[] columns, long targets) {
    if (targets != 0) {
      add(root, columns, 0, targets);
    }
  }

  /** Visits the left sides in the order of their columns. */
  public void forEach(Visitor visitor) {
    forEach(root, 0, visitor);
  }

  /**
   * Removes the candidates that the evidence at an offset of an array refutes.
   *
   * @return whether there were any
   */
  public boolean remove(long[] sets, int offset, Visitor removed) {
    group.space().differences(sets, offset, differences);
    return remove(root, 0, group.violated(root.reach, sets, offset), removed);
  }

  /**
   * Replaces the candidates that the evidence refutes with their minimal extensions that it does
   * not.
   *
   * @return how many left sides lost a target
   */
  public int specialise(long[] sets, int offset) {
    List<Refuted> refuted = new ArrayList<>();
    remove(sets, offset, (columns, targets) -> refuted.add(new Refuted(columns, targets)));
    for (Refuted side : refuted) {
      if (side.columns().length < maxSize) {
        extend(side.columns(), side.targets());
      }
    }
    return refuted.size();
  }

  long clock() {
    return clock;
  }

  /**
   * Tells whether the evidence of a pair in a node's class refutes a candidate from that node down.
   */
  boolean refutesBelow(CandidateNode node, long[] evidence) {
    group.space().differences(evidence, 0, differences);
    return refutes(node, group.violated(node.reach, evidence, 0));
  }

  private boolean refutes(CandidateNode node, long violated) {
    if ((node.reach & violated) == 0) {
      return false;
    }
    if ((node.targets & violated) != 0) {
      return true;
    }
    for (int i = 0; i < node.columns.length; i++) {
      if (!Bits.has(differences, node.columns[i]) && refutes(node.children[i], violated)) {
        return true;
      }
    }
    return false;
  }

  /** Returns the number of nodes that it made. */
  private int add(CandidateNode node, int[] columns, int depth, long targets) {
    int made = 0;
    if (depth == columns.length) {
      node.targets |= targets;
    } else {
      int before = node.children.length;
      CandidateNode child = node.child(columns[depth]);
      made = node.children.length - before + add(child, columns, depth + 1, targets);
    }
    node.reach |= targets;
    node.weight += made;
    node.changed = ++clock;
    return made;
  }

  private void forEach(CandidateNode node, int depth, Visitor visitor) {
    if (node.targets != 0) {
      visitor.visit(Arrays.copyOf(path, depth), node.targets);
    }
    for (int i = 0; i < node.columns.length; i++) {
      path[depth] = node.columns[i];
      forEach(node.children[i], depth + 1, visitor);
    }
  }

  private boolean remove(CandidateNode node, int depth, long violated, Visitor removed) {
    if ((node.reach & violated) == 0) {
      return false;
    }
    boolean any = (node.targets & violated) != 0;
    if (any) {
      removed.visit(Arrays.copyOf(path, depth), node.targets & violated);
      node.targets &= ~violated;
    }
    for (int i = 0; i < node.columns.length; i++) {
      if (!Bits.has(differences, node.columns[i])) {
        path[depth] = node.columns[i];
        any |= remove(node.children[i], depth + 1, violated, removed);
      }
    }
    if (any) {
      node.prune();
    }
    return any;
  }

  private void extend(int[] columns, long targets) {
    Arrays.fill(members, 0);
    for (int column : columns) {
      Bits.add(members, column);
    }
    for (int column = firstColumn; column < implied.length; column++) {
      implied[column] = Bits.has(differences, column) ? group.naming(column) : -1L;
    }
    findImplied(root, targets);
    for (int column = firstColumn; column < implied.length; column++) {
      if ((targets & ~implied[column]) != 0) {
        add(Lists.inserted(columns, column), targets & ~implied[column]);
      }
    }
  }

  /** Walks the subsets of the refuted side, and from each steps to one column outside it. */
  private void findImplied(CandidateNode node, long targets) {
    for (int i = 0; i < node.columns.length; i++) {
      int column = node.columns[i];
      if (Bits.has(members, column)) {
        if ((node.children[i].reach & targets) != 0) {
          findImplied(node.children[i], targets);
        }
      } else if ((targets & ~implied[column]) != 0) {
        implied[column] |= findInSubsets(node.children[i], targets & ~implied[column]);
      }
    }
  }

  private long findInSubsets(CandidateNode node, long wanted) {
    long found = node.targets & wanted;
    for (int i = 0; i < node.columns.length && (node.reach & wanted & ~found) != 0; i++) {
      if (Bits.has(members, node.columns[i])) {
        found |= findInSubsets(node.children[i], wanted & ~found);
      }
    }
    return found;
  }
}
