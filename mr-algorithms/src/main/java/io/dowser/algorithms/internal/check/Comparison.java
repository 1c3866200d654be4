package io.dowser.algorithms.internal.check;

import io.dowser.algorithms.Condition;
import io.dowser.algorithms.Dependency;
import io.dowser.algorithms.internal.rules.RuleColumns;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a rule compares a column with. A predicate on two columns makes one for each.
 *
 * @param other a constant, another column, or null for the same column in another row
 * @param orders whether it asks which is less, and not only whether they are equal
 */
record Comparison(String column, Condition.@Nullable Operand other, boolean orders) {
  /** Returns the comparisons of a rule that depend on how a column is read. */
  static List<Comparison> of(Dependency rule) {
    List<Comparison> all = new ArrayList<>();
    if (rule instanceof Dependency.Od od) {
      all.add(new Comparison(od.left().name(), null, true));
      all.add(new Comparison(od.right().name(), null, true));
    } else if (rule instanceof Dependency.ListOd) {
      RuleColumns.of(rule).forEach(column -> all.add(new Comparison(column, null, true)));
    } else if (rule instanceof Dependency.Dc dc) {
      for (Condition condition : dc.conditions()) {
        add(condition.left(), condition.right(), condition.operator(), all);
        add(condition.right(), condition.left(), condition.operator(), all);
      }
    }
    return all;
  }

  boolean isWithBareNumber() {
    return other instanceof Condition.Constant constant
        && constant.text() != null
        && !constant.quoted();
  }

  Optional<String> otherColumn() {
    return other instanceof Condition.RowCell cell
        ? Optional.of(cell.column().name())
        : Optional.empty();
  }

  private static void add(
      Condition.Operand one,
      Condition.Operand other,
      Condition.Operator operator,
      List<Comparison> all) {
    if (one instanceof Condition.RowCell cell) {
      boolean same =
          other instanceof Condition.RowCell second && second.column().equals(cell.column());
      boolean withNull = other instanceof Condition.Constant constant && constant.text() == null;
      all.add(
          new Comparison(
              cell.column().name(), same ? null : other, operator.orders() && !withNull));
    }
  }
}
