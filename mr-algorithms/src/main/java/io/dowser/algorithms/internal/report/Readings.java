package io.dowser.algorithms.internal.report;

import io.dowser.algorithms.Condition;
import io.dowser.algorithms.Dependency;
import io.dowser.algorithms.internal.rules.RuleColumns;
import io.dowser.internal.Messages;
import java.util.List;

/** Says in plain words what a rule that a profile has found means. */
final class Readings {
  private Readings() {}

  /** Reads a rule, which so many rows break. */
  static String of(Dependency rule, long offending) {
    return sentence(rule)
        + (offending == 0 ? "." : ", but for " + Messages.count(offending, "row") + ".");
  }

  private static String sentence(Dependency rule) {
    if (rule instanceof Dependency.Ucc key) {
      return key.columns().isEmpty()
          ? "The table has one row"
          : "No two rows have the same " + all(key.columns());
    }
    if (rule instanceof Dependency.Fd fd) {
      return fd.lhs().isEmpty()
          ? "All rows have the same " + fd.rhs()
          : "Rows with the same " + all(fd.lhs()) + " have the same " + fd.rhs();
    }
    if (rule instanceof Dependency.ListOd od) {
      Dependency.SortKey right = od.rhs().get(0);
      return "Sorting by "
          + od.lhs().get(0)
          + " also sorts by "
          + right.column()
          + (right.descending() ? ", in reverse" : "");
    }
    if (rule instanceof Dependency.Od od) {
      return (od.context().isEmpty()
              ? "As "
              : "Among rows with the same " + all(od.context()) + ", as ")
          + od.left()
          + " rises, "
          + od.right()
          + (od.direction() == Dependency.Direction.SAME ? " never falls" : " never rises");
    }
    Dependency.Dc dc = (Dependency.Dc) rule;
    if (dc.conditions().isEmpty()) {
      return "The table has one row";
    }
    String conditions =
        all(
            dc.conditions().stream()
                .map(each -> condition(each, RuleColumns.isOnOneRow(dc)))
                .toList());
    return RuleColumns.isOnOneRow(dc)
        ? "No row has " + conditions
        : "Compared with another row, no row has " + conditions;
  }

  private static String condition(Condition condition, boolean oneRow) {
    Condition.RowCell left = (Condition.RowCell) condition.left();
    Condition.RowCell right = (Condition.RowCell) condition.right();
    if (left.column().equals(right.column())) {
      return switch (condition.operator()) {
            case EQUAL -> "the same ";
            case UNEQUAL -> "a different ";
            case LESS -> "a lower ";
            case AT_MOST -> "the same or a lower ";
            case GREATER -> "a higher ";
            case AT_LEAST -> "the same or a higher ";
          }
          + left.column();
    }
    return cell(left, oneRow)
        + switch (condition.operator()) {
          case EQUAL -> " equal to ";
          case UNEQUAL -> " unlike ";
          case LESS -> " below ";
          case AT_MOST -> " at most ";
          case GREATER -> " above ";
          case AT_LEAST -> " at least ";
        }
        + cell(right, oneRow);
  }

  private static String cell(Condition.RowCell cell, boolean oneRow) {
    return (oneRow || cell.row() == Condition.Row.T ? "its " : "the other's ") + cell.column();
  }

  /** Returns items as in "a, b and c". */
  static String all(List<?> items) {
    List<String> words = items.stream().map(Object::toString).toList();
    int last = words.size() - 1;
    return (last == 0 ? "" : String.join(", ", words.subList(0, last)) + " and ") + words.get(last);
  }
}
