package io.dowser.algorithms.internal.rule;

import io.dowser.algorithms.Condition;
import io.dowser.algorithms.SqlDialect;
import io.dowser.algorithms.internal.rule.expression.Expression;
import io.dowser.avro.ColumnType;
import io.dowser.avro.internal.Operation;
import io.dowser.scan.internal.expression.Texts;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes a condition as SQL. It throws what {@link ExpressionSql} does. */
record ConditionSql(ExpressionSql columns) {
  String test(Expression test) {
    Expression first = test.operand(0);
    return SqlSyntax.bounded(
        switch (test.operation()) {
          case AND, OR ->
              test.operands().stream()
                  .map(each -> "(" + test(each) + ")")
                  .collect(Collectors.joining(" " + test.operation().name() + " "));
          case NOT ->
              first.is(Operation.IS_NULL)
                  ? nullable(first.operand(0)) + " IS NOT NULL"
                  : "NOT (" + test(first) + ")";
          case CASE_TEST -> values().choice(test, each -> "(" + test(each) + ")");
          case IS_NULL -> nullable(first) + " IS NULL";
          case MATCHES -> syntax().matches(values().spelled(first), test.operand(1).text());
          case LIKE -> like(test);
          case IN, BETWEEN -> membership(test);
          default ->
              String.join(
                  " "
                      + Condition.Operator.valueOf(test.operation().name())
                          .symbol()
                          .replace("!=", "<>")
                      + " ",
                  sides(first, test.operand(1), test.orders()));
        });
  }

  /** Returns a number in a form that the engine aggregates as {@code check} does. */
  ArithmeticSql.Decimal decimal(Expression number) {
    return syntax().hasShortDecimals()
        ? fractions().decimal(number)
        : new ArithmeticSql.Decimal(values().operand(number), true);
  }

  private SqlSyntax syntax() {
    return columns.syntax();
  }

  ValueSql values() {
    return new ValueSql(columns, this::test, number -> fractions().rough(number));
  }

  private FractionSql fractions() {
    return new FractionSql(values(), new ArithmeticSql(syntax()));
  }

  /** Hive has no escapes, and Spark and Trino refuse one before a plain character. */
  private String like(Expression test) {
    if (syntax().dialect() == SqlDialect.DUCKDB || !syntax().hasShortDecimals()) {
      return values().value(test);
    }
    Expression given = test.operand(1);
    Expression constant = given.is(Operation.LOWER) ? given.operand(0) : given;
    if (!constant.isConstant()) {
      throw new UnexportableException(
          "This engine reads a backslash in a computed pattern of 'like' unlike PostgreSQL.");
    }
    String pattern = given.isConstant() ? given.text() : Texts.lower(constant.text());
    if (syntax().dialect() != SqlDialect.HIVE && !pattern.contains("\\")) {
      return values().value(test);
    }
    String expression =
        Pattern.compile("(?s)\\\\?(.)")
            .matcher(pattern)
            .results()
            .map(
                piece ->
                    switch (piece.group()) {
                      case "%" -> ".*";
                      case "_" -> ".";
                      default -> com.google.re2j.Pattern.quote(piece.group(1));
                    })
            .collect(Collectors.joining());
    return syntax().matches(values().spelled(test.operand(0)), "(?s)" + expression);
  }

  private String membership(Expression test) {
    if (test.is(Operation.BETWEEN)
        || !test.comparesColumnWithConstants()
        || columns.constants(test).stream().anyMatch(syntax()::misleadsFloats)) {
      return test(test.spelledOut());
    }
    String column = test.operand(0).text();
    List<String> all = columns.comparands(columns.name(column), column, columns.constants(test));
    return all.get(0) + " IN (" + String.join(", ", all.subList(1, all.size())) + ")";
  }

  private String nullable(Expression value) {
    return values().isComputed(value) && syntax().hasShortDecimals()
        ? fractions().sign(value)
        : values().value(value);
  }

  private List<String> sides(Expression one, Expression other, boolean orders) {
    ValueSql values = values();
    if (syntax().hasShortDecimals() && values.areComputed(one, other, orders)) {
      return List.of(fractions().order(one, other), "0");
    }
    if (one.isConstant() && other.is(Operation.COLUMN)) {
      List<String> mirrored = sides(other, one, orders);
      return List.of(mirrored.get(1), mirrored.get(0));
    }
    if ((one.is(Operation.CASE) || other.is(Operation.CASE))
        && columns.areTruths(Stream.concat(one.outcomes(), other.outcomes()).toList())) {
      return List.of(folded(one), folded(other));
    }
    String left = values.side(one, other, orders);
    String right = values.side(other, one, orders);
    if (one.is(Operation.COLUMN) && other.isConstant()) {
      return columns.comparands(left, one.text(), List.of(right));
    }
    boolean areNumbers =
        one.is(Operation.COLUMN)
            && other.is(Operation.COLUMN)
            && (columns.type(one) == ColumnType.NUMBER || columns.type(other) == ColumnType.NUMBER);
    return areNumbers ? syntax().comparable(left, right, 18, 0) : List.of(left, right);
  }

  /** Returns a boolean, or text for one, in lower case. */
  private String folded(Expression truth) {
    return truth.is(Operation.CASE)
        ? values().choice(truth, this::folded)
        : columns.folded(values().value(truth));
  }
}
