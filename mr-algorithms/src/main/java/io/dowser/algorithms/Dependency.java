package io.dowser.algorithms;

import java.util.List;
import java.util.stream.Collectors;

/** A rule that a table obeys. Its {@code toString} is its text form. */
public interface Dependency {
  /** A key: no two rows agree on all of the columns. */
  record Ucc(List<Column> columns) implements Dependency {
    @Override
    public String toString() {
      return "unique " + columns;
    }
  }

  /** A functional dependency: rows that agree on the left side agree on the right. */
  record Fd(List<Column> lhs, Column rhs) implements Dependency {
    @Override
    public String toString() {
      return lhs + " -> " + rhs;
    }
  }

  /** How the right column of an {@link Od} moves when its left column rises. */
  enum Direction {
    /** It never falls. */
    SAME,
    /** It never rises. */
    OPPOSITE
  }

  /**
   * An order compatibility: among rows that agree on the context, two columns never disagree on the
   * order.
   */
  record Od(List<Column> context, Column left, Column right, Direction direction)
      implements Dependency {
    @Override
    public String toString() {
      return context
          + ": "
          + left
          + " asc ~ "
          + right
          + (direction == Direction.SAME ? " asc" : " desc");
    }
  }

  /** A column to sort by. */
  record SortKey(Column column, boolean descending) {
    @Override
    public String toString() {
      return column + (descending ? " desc" : "");
    }
  }

  /**
   * A list-based order dependency: rows that are sorted by one list are sorted by the other. It can
   * be checked, and is not discovered.
   */
  record ListOd(List<SortKey> lhs, List<SortKey> rhs) implements Dependency {
    @Override
    public String toString() {
      return lhs + " orders " + rhs;
    }
  }

  /** A denial constraint: no ordered pair (t, s) of two rows meets all of the conditions. */
  record Dc(List<Condition> conditions) implements Dependency {
    @Override
    public String toString() {
      return conditions.isEmpty()
          ? "not (true)"
          : conditions.stream()
              .map(Condition::toString)
              .collect(Collectors.joining(" and ", "not (", ")"));
    }
  }
}
