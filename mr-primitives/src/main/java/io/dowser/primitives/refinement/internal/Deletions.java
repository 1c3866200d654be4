package io.dowser.primitives.refinement.internal;

import io.dowser.avro.Candidate;
import io.dowser.avro.CountRequest;
import io.dowser.avro.Target;
import io.dowser.avro.ViolationCount;
import io.dowser.kernel.Meter;
import io.dowser.kernel.RowMatrix;
import io.dowser.kernel.internal.Tally;
import io.dowser.primitives.eqclass.ClassSplitter;
import io.dowser.primitives.eqclass.Classes;
import java.util.ArrayList;
import java.util.List;

/**
 * Counts the fewest rows to delete so that FDs and keys hold (g3). A class keeps the rows of its
 * most frequent right side, or for a key one row; a tie goes to the value that comes first. Left
 * sides that begin alike share their splits.
 */
public final class Deletions {
  private static final class Node {
    final int column;
    final List<Node> children = new ArrayList<>();
    final List<Test> tests = new ArrayList<>();

    /** The tests from here down that have not passed the cap. */
    int open;

    Node(int column) {
      this.column = column;
    }

    Node child(int wanted) {
      return children.stream()
          .filter(child -> child.column == wanted)
          .findFirst()
          .orElseGet(
              () -> {
                children.add(new Node(wanted));
                return children.get(children.size() - 1);
              });
    }
  }

  private record Test(int side, Target target, Offenders offenders, List<Node> path) {}

  private final Node root = new Node(-1);
  private final List<Test> tests = new ArrayList<>();
  private final long cap;
  private final Tally tally;
  private final ClassSplitter splitter = new ClassSplitter();
  private final List<Classes> levels = new ArrayList<>();
  private final Classes values = new Classes();

  public Deletions(List<Candidate> candidates, CountRequest request, Meter meter) {
    this.cap = request.getCap();
    this.tally = new Tally(meter);
    for (Candidate candidate : candidates) {
      List<Node> path = new ArrayList<>(List.of(root));
      candidate
          .getSide()
          .getColumns()
          .forEach(column -> path.add(path.get(path.size() - 1).child(column)));
      path.forEach(node -> node.open += candidate.getTargets().size());
      for (Target target : candidate.getTargets()) {
        tests.add(
            new Test(
                candidate.getSide().getId(), target, new Offenders(request.getOffenders()), path));
        path.get(path.size() - 1).tests.add(tests.get(tests.size() - 1));
      }
      while (levels.size() < path.size()) {
        levels.add(new Classes());
      }
    }
  }

  /** Counts on a whole table, whose rows are in the order of their ids. */
  public void addTable(RowMatrix matrix) {
    walk(matrix, root, 0, Classes.whole(matrix.rows()).rows(), 0, matrix.rows());
  }

  /** Counts on whole classes of a column, for the left sides that begin with it. */
  public void addClasses(RowMatrix matrix, int column) {
    descend(matrix, root.child(column), 0, Classes.whole(matrix.rows()).rows(), 0, matrix.rows());
  }

  public boolean hasCap() {
    return cap < Long.MAX_VALUE;
  }

  /** Returns the counts that are not 0. */
  public List<ViolationCount> counts() {
    tally.flush();
    return tests.stream()
        .filter(test -> test.offenders().violations() > 0)
        .map(test -> test.offenders().toRecord(test.side(), test.target()))
        .toList();
  }

  private void walk(RowMatrix matrix, Node node, int depth, int[] rows, int from, int to) {
    for (int i = node.tests.size() - 1; i >= 0; i--) {
      Test test = node.tests.get(i);
      count(matrix, test, rows, from, to);
      if (test.offenders().violations() > cap) {
        node.tests.remove(i);
        test.path().forEach(above -> above.open--);
      }
    }
    tally.add((long) (to - from) * (node.tests.size() + node.children.size()));
    for (int i = 0; i < node.children.size(); i++) {
      Node child = node.children.get(i);
      if (to - from > 2) {
        descend(matrix, child, depth, rows, from, to);
      } else if (to - from == 2
          && matrix.code(rows[from], child.column) == matrix.code(rows[from + 1], child.column)) {
        walk(matrix, child, depth + 1, rows, from, to);
      }
    }
  }

  private void descend(RowMatrix matrix, Node child, int depth, int[] rows, int from, int to) {
    if (child.open > 0) {
      Classes classes = levels.get(depth);
      classes.clear();
      splitter.split(matrix, child.column, rows, from, to, classes);
      for (int i = 0; i < classes.count() && child.open > 0; i++) {
        walk(matrix, child, depth + 1, classes.rows(), classes.start(i), classes.end(i));
      }
    }
  }

  private void count(RowMatrix matrix, Test test, int[] rows, int from, int to) {
    int column = test.target().getLeft();
    int keeper = rows[from];
    int kept = 1;
    if (column >= 0) {
      while (from + kept < to
          && matrix.code(rows[from + kept], column) == matrix.code(keeper, column)) {
        kept++;
      }
      if (from + kept == to) {
        return;
      }
      values.clear();
      splitter.split(matrix, column, rows, from, to, values);
      double squares = to - from - values.size();
      for (int i = 0; i < values.count(); i++) {
        int size = values.end(i) - values.start(i);
        squares += (double) size * size;
        if (size > kept) {
          kept = size;
          keeper = values.rows()[values.start(i)];
        }
      }
      test.offenders().countClass(to - from, squares);
    }
    test.offenders().count(to - from - (long) kept);
    for (int i = from; i < to && test.offenders().wants(matrix.id(rows[i])); i++) {
      if (column < 0
          ? rows[i] != keeper
          : matrix.code(rows[i], column) != matrix.code(keeper, column)) {
        test.offenders().offer(matrix.id(rows[i]), matrix.id(keeper));
      }
    }
  }
}
