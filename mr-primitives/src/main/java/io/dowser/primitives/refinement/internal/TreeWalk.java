package io.dowser.primitives.refinement.internal;

import io.dowser.kernel.RowMatrix;
import io.dowser.kernel.internal.Numbers;
import io.dowser.kernel.internal.Tally;
import io.dowser.primitives.eqclass.ClassSplitter;
import io.dowser.primitives.eqclass.Classes;
import io.dowser.primitives.evidence.EvidenceSpace;
import java.util.Arrays;
import java.util.List;

/**
 * Tests the candidates of some trees on one class of rows after another. It checks a left side's
 * targets, splits the rows by each next column, and goes down into each part while that is in
 * cache. The trees, one for each group of targets, share the splits and the compared pairs.
 */
final class TreeWalk {
  /** Takes a pair that refutes a candidate, and must remove all that it refutes in that tree. */
  @FunctionalInterface
  interface WitnessHandler {
    void refute(CandidateTree tree, int first, int second, long[] evidence);
  }

  /**
   * Comparing all pairs of a class pays if it has fewer rows than the subtrees have nodes by this.
   */
  private static final int NODES_PER_PAIRED_ROW = 8;

  private static final int MOST_PAIRED_ROWS = 32;

  private final RowMatrix matrix;
  private final CandidateTree[] trees;
  private final WitnessHandler handler;
  private final Tally tally;
  private final EvidenceSpace space;
  private final ClassSplitter splitter = new ClassSplitter();
  private final ClassCheck check;
  private final ExposedTargets exposed;
  private final Side[] sides;
  private final RowPrints prints;
  private final long[] evidence;
  private final long[] agreements;

  /** For each tree, the time up to which its candidates are settled for the current class. */
  private final long[] settled;

  private final long[] started;

  /** The left side at one depth of the walk, with its node in each tree that has work there. */
  private final class Side {
    final int[] treeOf = new int[trees.length];
    final CandidateNode[] nodes = new CandidateNode[trees.length];
    final Classes classes = new Classes();
    int count;
    int weight;

    void clear() {
      count = 0;
      weight = 0;
    }

    void addIfUnsettled(int tree, CandidateNode node) {
      if (node.reach != 0 && node.changed > settled[tree]) {
        treeOf[count] = tree;
        nodes[count++] = node;
        weight = Math.max(weight, node.weight);
      }
    }

    boolean hasCandidates() {
      long reach = 0;
      for (int i = 0; i < count; i++) {
        reach |= nodes[i].reach;
      }
      return reach != 0;
    }

    /** Returns the first column from one on that any node has a child for, or -1. */
    int nextColumn(int from) {
      int next = -1;
      for (int i = 0; i < count; i++) {
        int own = nodes[i].next(from);
        next = Integer.compareUnsigned(own, next) < 0 ? own : next;
      }
      return next;
    }
  }

  /** Makes a walk of at least one tree. All must have the same evidence space. */
  TreeWalk(RowMatrix matrix, List<CandidateTree> trees, WitnessHandler handler, Tally tally) {
    this.matrix = matrix;
    this.trees = trees.toArray(CandidateTree[]::new);
    this.handler = handler;
    this.tally = tally;
    this.space = trees.get(0).group().space();
    this.check = new ClassCheck(matrix);
    this.exposed = new ExposedTargets(trees.size(), space.planeWords());
    this.prints = new RowPrints(matrix, MOST_PAIRED_ROWS);
    this.agreements = new long[space.planeWords()];
    this.evidence = new long[space.words()];

    this.settled = new long[trees.size()];
    this.started = new long[trees.size()];
    this.sides = new Side[matrix.columns() + 1];
    Arrays.setAll(sides, depth -> new Side());
  }

  /**
   * Goes on until every candidate in the trees holds among some rows. Candidates that the handler
   * adds need no test on earlier classes: a subset of their left side held there.
   */
  void settle(int[] rows, int from, int to) {
    Arrays.fill(settled, 0);
    while (startAtRoots()) {
      for (int tree = 0; tree < trees.length; tree++) {
        started[tree] = trees[tree].clock();
      }
      walk(0, rows, from, to);
      System.arraycopy(started, 0, settled, 0, settled.length);
    }
  }

  private boolean startAtRoots() {
    sides[0].clear();
    for (int tree = 0; tree < trees.length; tree++) {
      sides[0].addIfUnsettled(tree, trees[tree].root);
    }
    return sides[0].count > 0;
  }

  private void walk(int depth, int[] rows, int from, int to) {
    Side side = sides[depth];
    int size = to - from;
    if (size <= MOST_PAIRED_ROWS && (size - 2) * NODES_PER_PAIRED_ROW < side.weight - 1) {
      compareAllPairs(side, rows, from, to);
      return;
    }
    check.select(rows, from, to);
    for (int i = 0; i < side.count; i++) {
      checkTargets(trees[side.treeOf[i]], side.nodes[i], size);
    }
    for (int column = side.nextColumn(0); column >= 0; column = side.nextColumn(column + 1)) {
      Side next = sides[depth + 1];
      next.clear();
      for (int i = 0; i < side.count; i++) {
        if (side.nodes[i].has(column)) {
          next.addIfUnsettled(side.treeOf[i], side.nodes[i].get(column));
        }
      }
      if (next.count > 0) {
        Classes classes = side.classes;
        classes.clear();
        splitter.split(matrix, column, rows, from, to, classes);
        tally.add(size);
        for (int i = 0; i < classes.count() && next.hasCandidates(); i++) {
          walk(depth + 1, classes.rows(), classes.start(i), classes.end(i));
        }
      }
    }
  }

  private void checkTargets(CandidateTree tree, CandidateNode node, int size) {
    for (long left = node.targets; left != 0; left &= (left - 1) & node.targets) {
      long witness = check.witness(tree.group().get(Long.numberOfTrailingZeros(left)));
      tally.add(size);
      if (witness != ClassCheck.HOLDS) {
        space.compare(matrix, ClassCheck.first(witness), ClassCheck.second(witness), evidence);
        handler.refute(tree, ClassCheck.first(witness), ClassCheck.second(witness), evidence);
      }
    }
  }

  private void compareAllPairs(Side side, int[] rows, int from, int to) {
    prints.load(rows, from, to);
    for (int i = 1; i < to - from; i++) {
      for (int j = 0; j < i; j++) {
        agreements[0] = prints.agreements(i, j, 0);
        for (int word = 1; word < agreements.length; word++) {
          agreements[word] = prints.agreements(i, j, word);
        }
        testPair(side, rows[from + j], rows[from + i]);
      }
    }
    tally.add(Numbers.pairs(to - from) * space.size());
  }

  /** Most pairs may agree on no left side, and so are never compared in full. */
  private void testPair(Side side, int first, int second) {
    boolean compared = false;
    for (int i = 0; i < side.count; i++) {
      long targets = exposed.atMost(side.treeOf[i], side.nodes[i], agreements);
      if (targets != 0) {
        if (!compared) {
          space.compare(matrix, first, second, evidence);
          compared = true;
        }
        long violated = trees[side.treeOf[i]].group().violated(targets, evidence, 0);
        if (violated != 0 && isExposed(violated, side.treeOf[i], side.nodes[i])) {
          handler.refute(trees[side.treeOf[i]], first, second, evidence);
        }
      }
    }
  }

  private boolean isExposed(long targets, int tree, CandidateNode node) {
    if (exposed.among(targets, tree, node, agreements) == 0) {
      return false;
    }
    // The pair's prints may agree where its codes do not.
    space.differences(evidence, 0, agreements);
    for (int word = 0; word < agreements.length; word++) {
      agreements[word] = ~agreements[word];
    }
    return exposed.among(targets, tree, node, agreements) != 0;
  }
}
