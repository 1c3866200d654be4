package io.dowser.algorithms.internal.rules;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.Condition;
import io.dowser.algorithms.Dependency;
import java.util.List;
import java.util.stream.Stream;

/** Lists the columns that a rule names. */
public final class RuleColumns {
  private RuleColumns() {}

  /** Returns each name once, in the order of the rule's text. */
  public static List<String> of(Dependency rule) {
    return columns(rule).map(Column::name).distinct().toList();
  }

  private static Stream<Column> columns(Dependency rule) {
    if (rule instanceof Dependency.Fd fd) {
      return Stream.concat(fd.lhs().stream(), Stream.of(fd.rhs()));
    }
    if (rule instanceof Dependency.Od od) {
      return Stream.concat(od.context().stream(), Stream.of(od.left(), od.right()));
    }
    if (rule instanceof Dependency.ListOd od) {
      return Stream.concat(od.lhs().stream(), od.rhs().stream()).map(Dependency.SortKey::column);
    }
    if (rule instanceof Dependency.Dc dc) {
      return cells(dc).map(Condition.RowCell::column);
    }
    return ((Dependency.Ucc) rule).columns().stream();
  }

  public static Stream<Condition.RowCell> cells(Dependency.Dc rule) {
    return rule.conditions().stream()
        .flatMap(condition -> Stream.of(condition.left(), condition.right()))
        .filter(Condition.RowCell.class::isInstance)
        .map(Condition.RowCell.class::cast);
  }

  /** Tells whether a rule's violations are rows to delete, and not ordered pairs. */
  public static boolean countsRows(Dependency rule) {
    return rule instanceof Dependency.Fd || rule instanceof Dependency.Ucc;
  }

  /** Tells whether a rule is a denial constraint that speaks of only one of its two rows. */
  public static boolean isOnOneRow(Dependency rule) {
    return rule instanceof Dependency.Dc dc
        && cells(dc).map(Condition.RowCell::row).distinct().count() == 1;
  }
}
