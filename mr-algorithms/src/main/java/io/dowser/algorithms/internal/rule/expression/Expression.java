package io.dowser.algorithms.internal.rule.expression;

import io.dowser.avro.internal.Operation;
import io.dowser.scan.internal.expression.Aggregates;
import java.util.List;
import java.util.stream.Stream;

/**
 * A parsed expression, which knows no table.
 *
 * <p>The operands of a subquery are its table's name, its aggregate, and perhaps its condition.
 *
 * @param text the name of a column, the text of a constant, or all of an aggregate; else empty
 * @param position where it stands in the text of its {@link RowCondition}
 * @param depth how deep its operands are nested
 */
public record Expression(
    Operation operation, String text, List<Expression> operands, int position, int depth) {
  public static Expression of(Operation operation, int position, List<Expression> operands) {
    int depth = 1 + operands.stream().mapToInt(Expression::depth).max().orElse(0);
    return new Expression(operation, "", operands, position, depth);
  }

  public Expression operand(int index) {
    return operands.get(index);
  }

  public boolean is(Operation wanted) {
    return operation == wanted;
  }

  public boolean isConstant() {
    return is(Operation.NUMBER) || is(Operation.STRING);
  }

  /** Tells whether it is true, false or unknown, and no value. */
  public boolean isTest() {
    return operation.compareTo(Operation.EQUAL) >= 0;
  }

  /** Tells whether it asks which of two values is less. */
  public boolean orders() {
    return operation.compareTo(Operation.LESS) >= 0 && operation.compareTo(Operation.AT_LEAST) <= 0;
  }

  /** Tells whether its operands must be numbers, or for a difference dates. */
  public boolean computes() {
    return operation.compareTo(Operation.NEGATE) >= 0 && operation.compareTo(Operation.ABS) <= 0;
  }

  /** Tells whether it gives one value for many rows. A subquery does. */
  public boolean isAggregate() {
    return Aggregates.isAggregate(operation);
  }

  /** Tells whether it is an aggregate that gives one of its operand's values. */
  public boolean picks() {
    return is(Operation.MIN) || is(Operation.MAX) || is(Operation.QUANTILE);
  }

  /** Returns its aggregates and the columns that stand in none, from left to right. */
  public Stream<Expression> inputs() {
    return isAggregate() || is(Operation.COLUMN)
        ? Stream.of(this)
        : operands.stream().flatMap(Expression::inputs);
  }

  /** Tells whether its first operand is a column, and all others are constants. */
  public boolean comparesColumnWithConstants() {
    return operand(0).is(Operation.COLUMN)
        && operands.stream().skip(1).allMatch(Expression::isConstant);
  }

  /** Returns "between" and "in" as the comparisons that they join, and any other as itself. */
  public Expression spelledOut() {
    if (is(Operation.BETWEEN)) {
      return of(
          Operation.AND,
          position,
          List.of(
              compared(Operation.AT_LEAST, operand(1)), compared(Operation.AT_MOST, operand(2))));
    }
    return is(Operation.IN)
        ? of(
            Operation.OR,
            position,
            operands.stream().skip(1).map(each -> compared(Operation.EQUAL, each)).toList())
        : this;
  }

  /** Returns the columns of its own table that it names, from left to right. */
  public Stream<Expression> columns() {
    return is(Operation.COLUMN)
        ? Stream.of(this)
        : operands.stream().filter(unused -> !is(Operation.SUBQUERY)).flatMap(Expression::columns);
  }

  /** Returns how often it asks whether a column is null. */
  public long nullTests(String column) {
    return is(Operation.IS_NULL)
            && operand(0).is(Operation.COLUMN)
            && operand(0).text().equals(column)
        ? 1
        : operands.stream().mapToLong(each -> each.nullTests(column)).sum();
  }

  private Expression compared(Operation comparison, Expression other) {
    return of(comparison, other.position(), List.of(operand(0), other));
  }
}
