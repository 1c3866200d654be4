package io.dowser.algorithms.internal.rank;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.Condition;
import io.dowser.algorithms.Dependency;
import io.dowser.avro.Relation;
import io.dowser.primitives.evidence.internal.Relations;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * What a rule forbids: that a pair of rows has, in each of some columns, one of some outcomes.
 * Keys, FDs and ODs are denial constraints too, so one scoring and one implication test serve all.
 *
 * @param outcomes for each column, a set of the bits of {@link Relations}
 * @param others the sets of outcomes of the predicates that compare two different columns
 */
record Conjunction(int[] columns, int[] outcomes, int[] others) {
  static final int UNEQUAL = Relations.outcomes(Relation.UNEQUAL);
  static final int ANY = UNEQUAL | Relations.EQUAL;
  static final int ORDER = Relations.LESS | Relations.GREATER;

  /** Translates a rule that discovery has found. */
  static Conjunction of(Dependency rule, ToIntFunction<Column> position) {
    if (rule instanceof Dependency.Ucc ucc) {
      return of(ucc.columns(), List.of(), position);
    }
    if (rule instanceof Dependency.Fd fd) {
      return of(fd.lhs(), List.of(fd.rhs()), position, UNEQUAL);
    }
    if (rule instanceof Dependency.Od od) {
      int swapped =
          od.direction() == Dependency.Direction.SAME ? Relations.GREATER : Relations.LESS;
      return of(od.context(), List.of(od.left(), od.right()), position, Relations.LESS, swapped);
    }
    List<Column> columns = new ArrayList<>();
    IntStream.Builder outcomes = IntStream.builder();
    IntStream.Builder others = IntStream.builder();
    for (Condition condition : ((Dependency.Dc) rule).conditions()) {
      Column left = ((Condition.RowCell) condition.left()).column();
      int meeting = Relations.outcomes(Relation.valueOf(condition.operator().name()));
      if (left.equals(((Condition.RowCell) condition.right()).column())) {
        columns.add(left);
        outcomes.add(meeting);
      } else {
        others.add(meeting);
      }
    }
    return new Conjunction(
        columns.stream().mapToInt(position).toArray(),
        outcomes.build().toArray(),
        others.build().toArray());
  }

  private static Conjunction of(
      List<Column> equal, List<Column> rest, ToIntFunction<Column> position, int... last) {
    int[] columns = new int[equal.size() + rest.size()];
    int[] outcomes = new int[columns.length];
    for (int i = 0; i < columns.length; i++) {
      int past = i - equal.size();
      columns[i] = position.applyAsInt(past < 0 ? equal.get(i) : rest.get(past));
      outcomes[i] = past < 0 ? Relations.EQUAL : last[past];
    }
    return new Conjunction(columns, outcomes, new int[0]);
  }

  int size() {
    return columns.length + others.length;
  }

  /** Returns the columns on which the two rows agree. */
  int[] context() {
    int[] context = new int[columns.length];
    int size = 0;
    for (int i = 0; i < columns.length; i++) {
      if (outcomes[i] == Relations.EQUAL) {
        context[size++] = columns[i];
      }
    }
    return Arrays.copyOf(context, size);
  }

  /** Tells whether swapping the two rows changes a predicate's outcomes. */
  static boolean isOrder(int outcomes) {
    return Integer.bitCount(outcomes & ORDER) == 1;
  }

  /** Returns the same with the two rows swapped. */
  Conjunction mirrored() {
    return new Conjunction(
        columns,
        Arrays.stream(outcomes).map(each -> isOrder(each) ? each ^ ORDER : each).toArray(),
        others);
  }

  /**
   * Tells whether it is a key, an FD, or an OD with at most so many columns in its context.
   *
   * @param hasUnordered tells whether a column has nulls with no order; that no value of it is less
   *     than another then does not make it constant
   */
  boolean hasSimplerKind(int longestOrderContext, IntPredicate hasUnordered) {
    int equal = context().length;
    int[] orders =
        IntStream.range(0, columns.length)
            .filter(i -> isOrder(outcomes[i]))
            .map(i -> columns[i])
            .toArray();
    return others.length == 0
        && switch (columns.length - equal) {
          case 0 -> true;
          case 1 -> Arrays.stream(orders).noneMatch(hasUnordered);
          case 2 -> orders.length == 2 && equal <= longestOrderContext;
          default -> false;
        };
  }
}
