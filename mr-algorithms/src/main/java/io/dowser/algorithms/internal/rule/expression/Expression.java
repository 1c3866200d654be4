package io.dowser.algorithms.internal.rule.expression;

import io.dowser.avro.ColumnType;
import io.dowser.avro.internal.Operation;
import io.dowser.scan.internal.expression.Aggregates;
import io.dowser.scan.internal.expression.Builtin;
import io.dowser.scan.internal.expression.Cases;
import java.util.List;
import java.util.Optional;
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

  public static Expression leaf(Operation operation, String text, int position) {
    return new Expression(operation, text, List.of(), position, 0);
  }

  public Expression operand(int index) {
    return operands.get(index);
  }

  public boolean is(Operation wanted) {
    return operation == wanted;
  }

  public boolean isConstant() {
    return is(Operation.NUMBER) || is(Operation.STRING) || is(Operation.TRUTH);
  }

  boolean isTruthWord() {
    return is(Operation.WORD) && !text.equalsIgnoreCase(Lexicon.TODAY);
  }

  /** Returns a word as the column of that name, and any other as itself. */
  Expression asColumn() {
    return is(Operation.WORD) ? leaf(Operation.COLUMN, text, position) : this;
  }

  /** Returns its entry in the table of functions, if it has one. */
  public Optional<Builtin> function() {
    return Builtin.of(operation);
  }

  /** Returns the type of a value that is no column, no "case" and no choice among rows. */
  public ColumnType type() {
    return switch (operation) {
      case STRING, TRUTH, RAW, NULL -> ColumnType.TEXT;
      default -> function().map(Builtin::result).orElse(ColumnType.NUMBER);
    };
  }

  /** Tells whether it is a function that gives text. */
  public boolean isComputedText() {
    return function().isPresent() && type() == ColumnType.TEXT;
  }

  /** Tells whether it is a function that takes an operand as a type. */
  public boolean takes(int index, ColumnType type) {
    return (is(Operation.LENGTH) || is(Operation.MATCHES))
        ? type == ColumnType.TEXT
        : function().filter(each -> each.parameter(index) == type).isPresent();
  }

  /** Returns the values of which it is one: those of a "case", or of min and the like. */
  public Stream<Expression> outcomes() {
    if (is(Operation.CASE)) {
      return Cases.branches(operands).stream().flatMap(Expression::outcomes);
    }
    return picks() ? operand(0).outcomes() : Stream.of(this);
  }

  /** Returns its words that are columns only in a table which has such columns. */
  public Stream<String> words() {
    return is(Operation.WORD) ? Stream.of(text) : operands.stream().flatMap(Expression::words);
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
