package io.dowser.primitives.refinement;

import io.dowser.avro.Comparison;
import io.dowser.avro.Denial;
import io.dowser.avro.Operands;
import io.dowser.kernel.Meter;
import io.dowser.kernel.RowMatrix;
import io.dowser.kernel.internal.Lists;
import io.dowser.kernel.internal.Tally;
import io.dowser.primitives.evidence.AllPairs;
import io.dowser.primitives.evidence.EvidenceSets;
import io.dowser.primitives.evidence.EvidenceSpace;
import io.dowser.primitives.evidence.Relations;
import io.dowser.primitives.join.PairVisitor;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds pairs of rows that break denial constraints, for all constraints in one recursion.
 *
 * <p>It holds a box of rows for t and one for s, and the constraints that the boxes' least and
 * greatest codes do not rule out. It splits both boxes on the comparison that most of those still
 * hang on, equalities first, and compares all pairs only of small boxes. That groups on equalities
 * and sorts on inequalities as far as each is needed. A constraint that is found false is followed
 * for a few more boxes and then given up, so neither time nor memory grows with the number of its
 * violations.
 */
public final class ViolationSearch implements PairVisitor {
  private static final int LEAF_PAIRS = 1024;
  private static final int LEAF_PAIRS_PER_CONSTRAINT = 32;
  private static final int LEAVES_AFTER_VIOLATION = 256;
  private static final int EQUALITY_WEIGHT = 32;

  private final EvidenceSpace space;
  private final AllPairs pairs;
  private final Tally tally;
  private final EvidenceSets found;

  /**
   * For each constraint and each of its predicates, the comparison and the outcomes that meet it.
   */
  private final int[][] comparisons;

  private final int[][] meeting;
  private final boolean[] violated;
  private final int[] leavesLeft;

  public ViolationSearch(EvidenceSpace space, List<Denial> denials, Meter meter) {
    this.space = space;
    this.pairs = AllPairs.incremental(space, meter);
    this.tally = new Tally(meter);
    this.found = new EvidenceSets(space.words());
    // A pair is met in one direction only, so each constraint is looked for in both.
    List<Denial> both =
        denials.stream()
            .flatMap(denial -> Stream.of(denial, Relations.mirror(denial, space)).distinct())
            .toList();
    comparisons =
        both.stream().map(denial -> Lists.toInts(denial.getComparisons())).toArray(int[][]::new);
    meeting =
        both.stream()
            .map(denial -> denial.getRelations().stream().mapToInt(Relations::outcomes).toArray())
            .toArray(int[][]::new);
    violated = new boolean[both.size()];
    leavesLeft = new int[both.size()];
    Arrays.fill(leavesLeft, LEAVES_AFTER_VIOLATION);
  }

  /** Returns evidence that refutes every constraint that a pair so far has broken. */
  public EvidenceSets found() {
    tally.flush();
    return found;
  }

  @Override
  public void within(RowMatrix matrix, int[] rows) {
    RowBox box = new RowBox(matrix, rows);
    search(matrix, box, box, true, IntStream.range(0, violated.length).toArray());
  }

  @Override
  public void between(RowMatrix matrix, int[] left, int[] right) {
    search(
        matrix,
        new RowBox(matrix, left),
        new RowBox(matrix, right),
        false,
        IntStream.range(0, violated.length).toArray());
  }

  private void search(RowMatrix matrix, RowBox t, RowBox s, boolean same, int[] given) {
    int[] possible = new int[space.size()];
    Arrays.setAll(possible, comparison -> t.outcomes(space.comparison(comparison), s));
    long[] undecided = new long[space.size()];
    int[] alive = alive(given, possible, undecided);
    tally.add((long) (t.rows.length + s.rows.length) * matrix.columns() + given.length);
    if (alive.length == 0) {
      return;
    }
    if ((long) t.rows.length * s.rows.length
        <= LEAF_PAIRS + (long) LEAF_PAIRS_PER_CONSTRAINT * alive.length) {
      compareAll(matrix, t, s, same, alive);
      return;
    }
    Parts parts = split(t, s, same, undecided);
    for (int i = 0; i < parts.left().size(); i++) {
      for (int j = same ? i : 0; j < parts.right().size(); j++) {
        search(matrix, parts.left().get(i), parts.right().get(j), same && i == j, alive);
      }
    }
  }

  /** Keeps the constraints that can still be met, and weighs the comparisons on which they hang. */
  private int[] alive(int[] given, int[] possible, long[] undecided) {
    int[] alive = new int[given.length];
    int count = 0;
    for (int denial : given) {
      int[] own = comparisons[denial];
      int predicate = 0;
      while (predicate < own.length
          && (possible[own[predicate]] & meeting[denial][predicate]) != 0) {
        predicate++;
      }
      if (predicate == own.length && leavesLeft[denial] > 0) {
        alive[count++] = denial;
        for (int i = 0; i < own.length; i++) {
          int outcomes = meeting[denial][i];
          int weight =
              outcomes == Relations.EQUAL
                  ? EQUALITY_WEIGHT
                  : (outcomes & Relations.INCOMPARABLE) != 0 ? 1 : 4;
          undecided[own[i]] += (possible[own[i]] & ~outcomes) == 0 ? 0 : weight;
        }
      }
    }
    return Arrays.copyOf(alive, count);
  }

  private record Parts(List<RowBox> left, List<RowBox> right) {}

  private Parts split(RowBox t, RowBox s, boolean same, long[] undecided) {
    int best = 0;
    for (int comparison = 1; comparison < undecided.length; comparison++) {
      best = undecided[comparison] > undecided[best] ? comparison : best;
    }
    Parts parts = splitOn(space.comparison(best), t, s, same);
    if (undecided[best] > 0 && parts.left().size() + parts.right().size() > 2) {
      return parts;
    }
    // Every pair breaks a constraint, and any few of them will do.
    List<RowBox> halves = t.halves();
    return new Parts(halves, same ? halves : s.halves());
  }

  private static Parts splitOn(Comparison comparison, RowBox t, RowBox s, boolean same) {
    if (same) {
      List<RowBox> parts =
          comparison.getOperands() != Operands.TS
              ? t.splitBy(comparison)
              : t.splitAt(
                  comparison.getLeft(), t.middle(comparison.getLeft(), t, comparison.getLeft()));
      if (parts.size() == 1) {
        parts =
            t.splitAt(
                comparison.getRight(), t.middle(comparison.getRight(), t, comparison.getRight()));
      }
      return new Parts(parts, parts);
    }
    int middle = t.middle(comparison.getLeft(), s, comparison.getRight());
    return switch (comparison.getOperands()) {
      case TT -> new Parts(t.splitBy(comparison), List.of(s));
      case SS -> new Parts(List.of(t), s.splitBy(comparison));
      case TS ->
          new Parts(
              t.splitAt(comparison.getLeft(), middle), s.splitAt(comparison.getRight(), middle));
    };
  }

  private void compareAll(RowMatrix matrix, RowBox t, RowBox s, boolean same, int[] alive) {
    if (same) {
      pairs.within(matrix, t.rows);
    } else {
      pairs.between(matrix, t.rows, s.rows);
    }
    int[] outcomes = new int[space.size()];
    pairs.forEachNew(
        evidence -> {
          Arrays.setAll(outcomes, comparison -> 1 << space.outcome(evidence, 0, comparison));
          boolean any = false;
          for (int denial : alive) {
            boolean breaks = meets(denial, outcomes);
            violated[denial] |= breaks;
            any |= breaks;
          }
          if (any) {
            space.addPair(evidence, 1, found);
          }
        });
    for (int denial : alive) {
      leavesLeft[denial] -= violated[denial] ? 1 : 0;
    }
  }

  private boolean meets(int denial, int[] outcomes) {
    for (int i = 0; i < comparisons[denial].length; i++) {
      if ((outcomes[comparisons[denial][i]] & meeting[denial][i]) == 0) {
        return false;
      }
    }
    return true;
  }
}
