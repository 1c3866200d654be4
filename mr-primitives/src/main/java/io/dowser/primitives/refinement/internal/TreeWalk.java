package io.dowser.primitives.refinement.internal;

import io.dowser.kernel.RowMatrix;
import io.dowser.kernel.internal.Numbers;
import io.dowser.kernel.internal.Tally;
import io.dowser.primitives.eqclass.ClassSplitter;
import io.dowser.primitives.eqclass.Classes;
import io.dowser.primitives.evidence.EvidenceSpace;
import java.util.Arrays;

/**
 * Tests the candidates of a tree on one class of rows after another. It checks a node's targets,
 * splits the rows by each child's column, and goes down into each part while that is in cache.
 */
final class TreeWalk {
  /** Takes a pair that refutes a candidate, and must remove all that the pair refutes. */
  @FunctionalInterface
  interface WitnessHandler {
    void refute(int first, int second, long[] evidence);
  }

  /**
   * Comparing all pairs of a class pays if it has fewer rows than the subtree has nodes by this.
   */
  private static final int NODES_PER_PAIRED_ROW = 8;

  private static final int MOST_PAIRED_ROWS = 32;
  private static final int CACHE_BITS = 14;

  private final RowMatrix matrix;
  private final EvidenceSpace space;
  private final Tally tally;
  private final ClassSplitter splitter = new ClassSplitter();
  private final ClassCheck check;
  private final Classes[] levels;
  private final long[] evidence;

  /** Evidence known to refute nothing below a node, each followed by the node's time of change. */
  private final long[] harmless;

  private final CandidateTree tree;
  private final WitnessHandler handler;

  /** Candidates from up to this time are settled for the current class. */
  private long settled;

  /** It keeps the JIT from dropping the reads of {@link #fetch}. */
  int fetched;

  TreeWalk(RowMatrix matrix, CandidateTree tree, WitnessHandler handler, Tally tally) {
    this.matrix = matrix;
    this.tree = tree;
    this.handler = handler;
    this.tally = tally;
    this.space = tree.group().space();
    this.check = new ClassCheck(matrix);
    this.levels = new Classes[matrix.columns()];
    Arrays.setAll(levels, depth -> new Classes());
    this.evidence = new long[space.words()];
    this.harmless = new long[(evidence.length + 1) << CACHE_BITS];
  }

  /**
   * Goes on until every candidate in the tree holds among some rows. Candidates that the handler
   * adds need no test on earlier classes: a subset of their left side held there.
   */
  void settle(int[] rows, int from, int to) {
    settled = 0;
    while (!tree.isEmpty() && settled < tree.clock()) {
      long start = tree.clock();
      walk(tree.root, 0, rows, from, to);
      settled = start;
    }
  }

  /** Reads some rows in a loop with no branch, in which their cache misses overlap. */
  void fetch(int[] rows, int from, int to) {
    int sum = 0;
    for (int i = from; i < to; i++) {
      sum += matrix.code(rows[i], 0) + matrix.code(rows[i], matrix.columns() - 1);
    }
    fetched += sum;
  }

  private void walk(CandidateNode node, int depth, int[] rows, int from, int to) {
    int size = to - from;
    if (size <= MOST_PAIRED_ROWS && (size - 2) * NODES_PER_PAIRED_ROW < node.weight - 1) {
      compareAllPairs(node, rows, from, to);
      return;
    }
    checkTargets(node, rows, from, to);
    int[] columns = node.columns;
    CandidateNode[] children = node.children;
    for (int c = 0; c < children.length; c++) {
      CandidateNode child = children[c];
      if (child.reach != 0 && child.changed > settled) {
        Classes classes = levels[depth];
        classes.clear();
        splitter.split(matrix, columns[c], rows, from, to, classes);
        tally.add(size);
        for (int i = 0; i < classes.count() && child.reach != 0; i++) {
          walk(child, depth + 1, classes.rows(), classes.start(i), classes.end(i));
        }
      }
    }
  }

  private void checkTargets(CandidateNode node, int[] rows, int from, int to) {
    check.select(rows, from, to);
    for (long left = node.targets; left != 0; left &= (left - 1) & node.targets) {
      long witness = check.witness(tree.group().get(Long.numberOfTrailingZeros(left)));
      tally.add(to - from);
      if (witness != ClassCheck.HOLDS) {
        space.compare(matrix, ClassCheck.first(witness), ClassCheck.second(witness), evidence);
        handler.refute(ClassCheck.first(witness), ClassCheck.second(witness), evidence);
      }
    }
  }

  private void compareAllPairs(CandidateNode node, int[] rows, int from, int to) {
    for (int i = from + 1; i < to; i++) {
      for (int j = from; j < i; j++) {
        space.compare(matrix, rows[j], rows[i], evidence);
        if (!remember(node) && tree.refutesBelow(node, evidence)) {
          handler.refute(rows[j], rows[i], evidence);
        }
      }
    }
    tally.add(Numbers.pairs(to - from) * space.size());
  }

  /** Notes that the current evidence has met a node, and tells whether it had done so before. */
  private boolean remember(CandidateNode node) {
    long hash = node.changed * Numbers.GOLDEN;
    for (long word : evidence) {
      hash = (Long.rotateLeft(hash, 31) ^ word) * Numbers.GOLDEN;
    }
    int slot = (int) (hash >>> (Long.SIZE - CACHE_BITS)) * (evidence.length + 1);
    long mismatch = harmless[slot + evidence.length] ^ node.changed;
    harmless[slot + evidence.length] = node.changed;
    for (int word = 0; word < evidence.length; word++) {
      mismatch |= harmless[slot + word] ^ evidence[word];
      harmless[slot + word] = evidence[word];
    }
    return mismatch == 0;
  }
}
