package io.dowser.primitives.refinement.internal;

import io.dowser.avro.Candidate;
import io.dowser.avro.RowBlock;
import io.dowser.avro.Target;
import io.dowser.avro.Verdict;
import io.dowser.avro.Violation;
import io.dowser.avro.ViolationCount;
import io.dowser.kernel.Nulls;
import io.dowser.kernel.RowBlocks;
import io.dowser.kernel.RowMatrix;
import io.dowser.kernel.internal.Numbers;
import io.dowser.kernel.internal.TupleIndex;
import io.dowser.primitives.eqclass.ClassSplitter;
import io.dowser.primitives.refinement.Targets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One test of rows that a shuffle has grouped by a candidate's left side. It takes all of the
 * candidate's FD and key targets, or its order targets on one pair of columns.
 *
 * <p>Its memory is bounded whatever a class's size: between batches it keeps one row for each
 * class, which stands for the others. An order test gets its rows in rising ranges of the first
 * column, and keeps a class's highest and lowest second value, of all earlier ranges and of each
 * value of this one.
 */
public final class GroupedCheck {
  private final int candidate;

  /** The columns that are shuffled. The rest of this class numbers them from 0. */
  private final int[] shuffled;

  private final int[] side;

  /** The targets with their columns renumbered, each with the target that it stands for. */
  private final Map<Target, Target> targets = new LinkedHashMap<>();

  private final Target first;

  private GroupedCheck(Candidate candidate, List<Target> own, int[] shuffled) {
    this.candidate = candidate.getSide().getId();
    this.shuffled = shuffled;
    this.side = candidate.getSide().getColumns().stream().mapToInt(this::renumber).toArray();
    own.forEach(
        target ->
            targets.put(
                new Target(
                    target.getKind(), renumber(target.getLeft()), renumber(target.getRight())),
                target));
    this.first = targets.keySet().iterator().next();
  }

  /** Returns the tests of some candidates. With {@code wholeRows}, all n columns are shuffled. */
  public static List<GroupedCheck> of(List<Candidate> candidates, int columns, boolean wholeRows) {
    List<GroupedCheck> checks = new ArrayList<>();
    for (Candidate candidate : candidates) {
      Map<List<Integer>, List<Target>> byPair = new LinkedHashMap<>();
      for (Target target : candidate.getTargets()) {
        List<Integer> pair =
            Targets.isOrder(target) ? List.of(target.getLeft(), target.getRight()) : List.of();
        byPair.computeIfAbsent(pair, unused -> new ArrayList<>()).add(target);
      }
      for (List<Target> own : byPair.values()) {
        Stream<Integer> named =
            own.stream().flatMap(target -> Stream.of(target.getLeft(), target.getRight()));
        IntStream needed =
            wholeRows
                ? IntStream.range(0, columns)
                : Stream.concat(candidate.getSide().getColumns().stream(), named)
                    .mapToInt(Integer::intValue);
        checks.add(
            new GroupedCheck(
                candidate,
                own,
                needed.filter(column -> column >= 0).distinct().sorted().toArray()));
      }
    }
    return checks;
  }

  public int[] shuffled() {
    return shuffled;
  }

  public int[] side() {
    return side;
  }

  /**
   * Returns the column by whose ranges the rows arrive: the first of a lone FD or of an order. Else
   * -1.
   */
  public int rangedColumn() {
    return Targets.isOrder(first) || targets.size() == 1 ? first.getLeft() : -1;
  }

  /** Returns the range of each row: its code in the ranged column, in steps of {@code width}. */
  public int[] ranges(RowBlock block, int width) {
    return rangedColumn() < 0
        ? new int[block.getRows()]
        : Arrays.stream(RowBlocks.column(block, rangedColumn()))
            .map(code -> code / width)
            .toArray();
  }

  /** Returns the violations of the one target. */
  public ViolationCount toRecord(Offenders offenders) {
    return offenders.toRecord(candidate, targets.get(first));
  }

  /** The test of one bucket of classes. */
  public final class Run {
    private final RowMatrix rows;
    private final int batchRows;
    private final Set<Target> open = new LinkedHashSet<>(targets.keySet());
    private final List<Violation> violations = new ArrayList<>();
    private final ClassSplitter splitter;
    private final Witnesses witnesses;
    private int kept;

    /** Makes a test whose batches, and the ranges of an order test, are so long. */
    public Run(Nulls nulls, int batchRows, ClassSplitter splitter, Witnesses witnesses) {
      this.rows = new RowMatrix(shuffled.length, nulls, 0);
      this.batchRows = batchRows;
      this.splitter = splitter;
      this.witnesses = witnesses;
    }

    public void add(RowBlock block) {
      if (!open.isEmpty()) {
        rows.add(block);
        if (rows.rows() - kept >= Math.max(batchRows, kept)) {
          test();
          compact(ranges(block, batchRows)[0]);
        }
      }
    }

    public Verdict finish() {
      test();
      return new Verdict(candidate, violations);
    }

    private void test() {
      new ClassCheck(rows)
          .test(
              splitter.partition(rows, side),
              open,
              (target, t, s) -> {
                violations.add(new Violation(targets.get(target), rows.id(t), rows.id(s)));
                witnesses.add(rows, t, s);
              });
    }

    private void compact(int range) {
      boolean ordered = Targets.isOrder(first);
      TupleIndex keys = new TupleIndex(side.length + 1);
      long[] key = new long[side.length + 1];
      int[] lowest = new int[rows.rows()];
      int[] highest = new int[rows.rows()];
      for (int row = 0; row < rows.rows(); row++) {
        int left = ordered ? rows.code(row, first.getLeft()) : 0;
        int right = ordered ? rows.code(row, first.getRight()) : 0;
        if ((left | right) >= 0) {
          for (int i = 0; i < side.length; i++) {
            key[i] = rows.code(row, side[i]);
          }
          key[side.length] = left / batchRows < range ? -1 : left;
          int known = keys.size();
          int index = keys.add(key, 0);
          lowest[index] =
              index == known || (ordered && right < rows.code(lowest[index], first.getRight()))
                  ? row
                  : lowest[index];
          highest[index] =
              index == known || (ordered && right > rows.code(highest[index], first.getRight()))
                  ? row
                  : highest[index];
        }
      }
      BitSet needed = new BitSet();
      for (int index = 0; index < keys.size(); index++) {
        needed.set(lowest[index]);
        needed.set(highest[index]);
      }
      rows.retain(needed);
      kept = rows.rows();
    }
  }

  /** Returns how many rows a batch may have. */
  public int batchRows(long budgetBytes) {
    return Numbers.clamp(budgetBytes / 4 / RowMatrix.bytesPerRow(shuffled.length), 2, 1 << 24);
  }

  private int renumber(int column) {
    return column < 0 ? column : Arrays.binarySearch(shuffled, column);
  }
}
