package io.dowser.primitives.refinement.internal;

import io.dowser.avro.RowBlock;
import io.dowser.kernel.Nulls;
import io.dowser.kernel.RowMatrix;
import io.dowser.kernel.internal.TupleIndex;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Counts what {@link Deletions} does, for one target, on rows that stream past in rising ranges of
 * its right side. It holds each class's best value so far and the values of one range, each with
 * its first few rows; so a class may have any size.
 */
public final class StreamingDeletions {
  private static final class Value {
    final int group;
    final List<Long> firstRows = new ArrayList<>(1);
    long size;

    /**
     * In a class's best value: the rows, and the squared sizes, of the values that it has beaten.
     */
    long beatenRows;

    double beatenSquares;

    Value(int group) {
      this.group = group;
    }

    boolean beats(Value other) {
      return size > other.size || (size == other.size && firstRows.get(0) < other.firstRows.get(0));
    }
  }

  private final int[] side;
  private final int column;
  private final Nulls nulls;
  private final int limit;
  private final TupleIndex groups;
  private final List<Value> best = new ArrayList<>();
  private final Map<Long, Value> inRange = new HashMap<>();

  /** Its partners are the numbers of groups, since a group's majority is known only at the end. */
  private final Offenders losers;

  private int range;

  /** Takes a left side, and a right side's column or -1 for a key. */
  public StreamingDeletions(int[] side, int column, Nulls nulls, int limit) {
    this.side = side;
    this.column = column;
    this.nulls = nulls;
    this.limit = limit;
    this.groups = new TupleIndex(Math.max(1, side.length));
    this.losers = new Offenders(limit);
  }

  public void add(RowBlock block, int blockRange) {
    if (blockRange != range) {
      endRange();
      range = blockRange;
    }
    RowMatrix rows = RowMatrix.of(block, nulls);
    long[] key = new long[groups.words()];
    for (int row = 0; row < rows.rows(); row++) {
      for (int i = 0; i < side.length; i++) {
        key[i] = rows.code(row, side[i]);
      }
      int group = groups.add(key, 0);
      int code = column < 0 ? -1 : rows.code(row, column);
      if (group == best.size()) {
        best.add(new Value(group));
      }
      Value value =
          code < 0
              ? new Value(group)
              : inRange.computeIfAbsent(
                  ((long) group << Integer.SIZE) | code, unused -> new Value(group));
      value.size++;
      keepIfEarly(value.firstRows, rows.id(row));
      if (code < 0) {
        compete(value);
      }
    }
  }

  public Offenders finish() {
    endRange();
    Offenders offenders = new Offenders(limit);
    offenders.count(losers.violations());
    for (Value value : best) {
      offenders.countClass(
          value.size + value.beatenRows, value.beatenSquares + (double) value.size * value.size);
    }
    losers
        .partners()
        .forEach(
            (row, group) ->
                offenders.offer(row, best.get(Math.toIntExact(group)).firstRows.get(0)));
    return offenders;
  }

  private void keepIfEarly(List<Long> rows, long id) {
    rows.add(~Collections.binarySearch(rows, id), id);
    if (rows.size() > Math.max(1, limit)) {
      rows.remove(rows.size() - 1);
    }
  }

  private void endRange() {
    inRange.values().forEach(this::compete);
    inRange.clear();
  }

  private void compete(Value value) {
    Value loser = value.beats(best.get(value.group)) ? best.set(value.group, value) : value;
    Value winner = best.get(value.group);
    winner.beatenRows += loser.beatenRows + loser.size;
    winner.beatenSquares += loser.beatenSquares + (double) loser.size * loser.size;
    losers.count(loser.size);
    loser.firstRows.forEach(row -> losers.offer(row, loser.group));
  }
}
