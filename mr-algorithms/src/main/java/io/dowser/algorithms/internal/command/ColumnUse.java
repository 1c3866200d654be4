package io.dowser.algorithms.internal.command;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.Condition;
import io.dowser.algorithms.internal.rule.Rule;
import io.dowser.avro.Term;
import io.dowser.primitives.evidence.internal.Relations;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a rule compares a column with. A predicate on two columns makes one for each.
 *
 * @param other a constant, another column, or null for the same column in another row
 * @param orders whether it asks which is less, and not only whether they are equal
 */
record ColumnUse(String column, Condition.@Nullable Operand other, boolean orders) {
  static List<ColumnUse> of(Rule rule) {
    Set<ColumnUse> uses = new LinkedHashSet<>();
    rule.clauses(
        new Rule.Terms() {
          @Override
          public Term between(Column column, int outcomes) {
            boolean orders = Integer.bitCount(outcomes & (Relations.LESS | Relations.GREATER)) == 1;
            uses.add(new ColumnUse(column.name(), null, orders));
            return new Term();
          }

          @Override
          public Term of(Condition condition) {
            add(condition.left(), condition.right(), condition.operator(), uses);
            add(condition.right(), condition.left(), condition.operator(), uses);
            return new Term();
          }
        });
    return List.copyOf(uses);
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
      Set<ColumnUse> uses) {
    if (one instanceof Condition.RowCell cell) {
      boolean same =
          other instanceof Condition.RowCell second && second.column().equals(cell.column());
      boolean withNull = other instanceof Condition.Constant constant && constant.text() == null;
      uses.add(
          new ColumnUse(cell.column().name(), same ? null : other, operator.orders() && !withNull));
    }
  }
}
