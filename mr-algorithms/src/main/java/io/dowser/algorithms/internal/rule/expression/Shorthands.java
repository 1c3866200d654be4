package io.dowser.algorithms.internal.rule.expression;

import io.dowser.avro.internal.Operation;
import io.dowser.scan.internal.expression.Cases;
import io.dowser.scan.internal.expression.Texts;
import java.util.ArrayList;
import java.util.List;

/**
 * The forms of SQL that are short for others. So they type, compare and export their values just as
 * comparisons and "case" do.
 */
final class Shorthands {
  private Shorthands() {}

  static Expression coalesce(int at, List<Expression> values) {
    List<Expression> operands = new ArrayList<>();
    values
        .subList(0, values.size() - 1)
        .forEach(each -> operands.addAll(List.of(isPresent(each), each)));
    operands.add(values.get(values.size() - 1));
    return Expression.of(Operation.CASE, at, operands);
  }

  static Expression nullIf(int at, List<Expression> values) {
    return of(
        Operation.CASE,
        Expression.of(Operation.EQUAL, at, values),
        Expression.leaf(Operation.NULL, "", at),
        values.get(0));
  }

  /** Returns the first value that is in an order to each later one. Nulls do not count. */
  static Expression extreme(Operation order, int at, List<Expression> values) {
    // Two constants would not know their type, so each meets only what has one.
    List<Expression> constants = values.stream().filter(Shorthands::isGiven).toList();
    if (constants.size() > 1 && values.size() > 2) {
      List<Expression> others = new ArrayList<>(values);
      Expression last = constants.get(constants.size() - 1);
      others.remove(last);
      return extreme(order, at, List.of(extreme(order, at, others), last));
    }
    List<Expression> operands = new ArrayList<>();
    for (int i = 0; i + 1 < values.size(); i++) {
      Expression value = values.get(i);
      List<Expression> wins = new ArrayList<>();
      for (Expression later : values.subList(i + 1, values.size())) {
        wins.add(of(Operation.OR, of(order, value, later), of(Operation.IS_NULL, later)));
      }
      operands.addAll(List.of(Expression.of(Operation.AND, at, wins), value));
    }
    operands.add(values.get(values.size() - 1));
    return Expression.of(Operation.CASE, at, operands);
  }

  /** Returns "is not distinct from", which is never unknown. */
  static Expression same(Expression one, Expression other) {
    Expression equal = of(Operation.EQUAL, one, other);
    return isGiven(other)
        ? of(Operation.AND, equal, isPresent(one))
        : of(
            Operation.OR,
            of(Operation.AND, equal, isPresent(one), isPresent(other)),
            of(Operation.AND, of(Operation.IS_NULL, one), of(Operation.IS_NULL, other)));
  }

  /** Returns a value as a condition, if it is true, false, or a "case" of conditions. */
  static Expression asTest(Expression read) {
    int at = read.position();
    if (read.isTruthWord() || read.is(Operation.NULL)) {
      Expression one = Expression.leaf(Operation.NUMBER, "1", at);
      return read.is(Operation.NULL)
          ? of(Operation.EQUAL, read, one)
          : of(
              read.text().equalsIgnoreCase("true") ? Operation.EQUAL : Operation.UNEQUAL, one, one);
    }
    if (!read.is(Operation.CASE)) {
      return read;
    }
    List<Expression> operands = Cases.map(read.operands(), each -> each, Shorthands::asTest);
    return operands.stream().allMatch(Expression::isTest)
        ? Expression.of(Operation.CASE_TEST, at, operands)
        : read;
  }

  static Expression lower(Expression text) {
    return text.is(Operation.STRING)
        ? Expression.leaf(Operation.STRING, Texts.lower(text.text()), text.position())
        : of(Operation.LOWER, text);
  }

  private static boolean isGiven(Expression value) {
    return value.isConstant() || value.is(Operation.PARAMETER);
  }

  private static Expression isPresent(Expression value) {
    return of(Operation.NOT, of(Operation.IS_NULL, value));
  }

  static Expression of(Operation operation, Expression... operands) {
    return Expression.of(operation, operands[0].position(), List.of(operands));
  }
}
