package io.dowser.algorithms.internal.rule;

import io.dowser.InputException;
import io.dowser.algorithms.internal.OptionText;
import io.dowser.algorithms.internal.rule.expression.Expression;
import io.dowser.avro.ColumnType;
import io.dowser.avro.internal.Operation;
import io.dowser.internal.Messages;
import io.dowser.scan.internal.expression.Builtin;
import io.dowser.scan.internal.expression.Cases;
import io.dowser.table.internal.values.CellFormats;
import io.dowser.table.internal.values.KeyValues;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes a value as SQL. Its arithmetic is exact only in an engine with long decimals.
 *
 * @param tests writes a condition
 * @param doubles writes a computed number as a double, for the other engines
 */
record ValueSql(
    ExpressionSql columns,
    Function<Expression, String> tests,
    Function<Expression, String> doubles) {
  SqlSyntax syntax() {
    return columns.syntax();
  }

  /** Tells whether a value is a number that is computed from others, or chosen among them. */
  boolean isComputed(Expression value) {
    return value.computes()
        || value.takes(0, ColumnType.NUMBER)
        || (value.is(Operation.CASE) && columns.type(value) == ColumnType.NUMBER);
  }

  /** Tells whether two values are compared as such numbers. */
  boolean areComputed(Expression one, Expression other, boolean orders) {
    return isComputed(one)
        || isComputed(other)
        || isChosenNumber(one, other, orders)
        || isChosenNumber(other, one, orders);
  }

  private boolean isChosenNumber(Expression value, Expression other, boolean orders) {
    return value.is(Operation.CASE)
        && columns.type(other) == ColumnType.NUMBER
        && (orders
            || columns.type(value) == null
            || ExpressionSql.typed(value).findAny().isEmpty());
  }

  /** Returns a value as it is compared with another. */
  String side(Expression value, Expression other, boolean orders) {
    if (areComputed(value, other, orders)) {
      return value.is(Operation.COLUMN) || value.is(Operation.CASE)
          ? operand(value)
          : numeric(value);
    }
    if (value.is(Operation.CASE)) {
      Expression model = ExpressionSql.typed(value).findFirst().orElse(other);
      return choice(
          value, each -> each.is(Operation.COLUMN) ? value(each) : side(each, model, false));
    }
    if (value.is(Operation.COLUMN)) {
      return orders && columns.type(other) == ColumnType.NUMBER
          ? columns.asNumber(value(value), value.text())
          : !orders && other.isComputedText() ? spelled(value) : value(value);
    }
    Optional<Expression> model = ExpressionSql.typed(other).findFirst();
    return value.isConstant() && model.isPresent()
        ? constant(value, model.get(), orders)
        : value(value);
  }

  /** Returns a constant with the type of another value. */
  private String constant(Expression constant, Expression model, boolean orders) {
    boolean isBare = constant.is(Operation.NUMBER);
    if (model.is(Operation.COLUMN)) {
      return orders && isBare && columns.isText(model.text())
          ? value(constant)
          : columns.constant(constant.text(), !isBare, model.text());
    }
    if (model.type() != ColumnType.DATE) {
      return model.type() == ColumnType.TEXT ? syntax().string(constant.text()) : numeric(constant);
    }
    Optional<Expression> source =
        model.operands().stream().limit(1).flatMap(ExpressionSql::typed).findFirst();
    return source.isPresent() && columns.type(source.get()) != null
        ? constant(constant, source.get(), false)
        : columns.literal(constant.text(), CellFormats.DATE);
  }

  String value(Expression value) {
    return SqlSyntax.bounded(
        switch (value.operation()) {
          case COLUMN -> columns.name(value.text());
          case NUMBER -> columns.number(value.text());
          case STRING, TRUTH -> syntax().string(value.text());
          case NULL -> "NULL";
          case CASE -> side(value, value, false);
          case NEGATE -> "(- " + operand(value.operand(0)) + ")";
          case ABS -> "ABS(" + operand(value.operand(0)) + ")";
          case LENGTH -> syntax().length(spelled(value.operand(0)));
          case DIVIDE -> syntax().quotient(operand(value.operand(0)), operand(value.operand(1)));
          case ADD, SUBTRACT, MULTIPLY ->
              seconds(value)
                  .map(seconds -> syntax().quotient(seconds, "86400.0"))
                  .orElseGet(
                      () ->
                          "(%s%s%s)"
                              .formatted(
                                  operand(value.operand(0)),
                                  sign(value),
                                  operand(value.operand(1))));
          default -> call(value.function().orElseThrow(() -> noCounterpart(value)), value);
        });
  }

  /** Returns a CASE, by what writes a branch. */
  String choice(Expression choice, Function<Expression, String> branch) {
    return chooser(choice).apply(Cases.branches(choice.operands()).stream().map(branch).toList());
  }

  /** Returns what writes a CASE from the SQL of its branches. */
  Function<List<String>, String> chooser(Expression choice) {
    List<String> conditions = Cases.conditions(choice.operands()).stream().map(tests).toList();
    return branches ->
        SqlSyntax.bounded(
            IntStream.range(0, conditions.size())
                .mapToObj(i -> "WHEN " + conditions.get(i) + " THEN " + branches.get(i))
                .collect(
                    Collectors.joining(
                        " ", "CASE ", " ELSE " + branches.get(conditions.size()) + " END")));
  }

  private String call(Builtin function, Expression call) {
    if (call.operands().isEmpty()) {
      return syntax().timestamp("CURRENT_TIMESTAMP");
    }
    String form = function.sql(OptionText.of(syntax().dialect()));
    // A form that leaves out the last argument serves only for its default.
    boolean takesAll = form.split("%(\\d\\$)?s", -1).length > function.arity();
    if (!takesAll
        && !function.fallback().equals(Optional.of(call.operand(function.arity() - 1).text()))) {
      throw new UnexportableException(
          "This engine's %s is not PostgreSQL's for such arguments."
              .formatted(OptionText.of(function)));
    }
    return form.formatted(
        IntStream.range(0, function.arity())
            .mapToObj(
                i ->
                    switch (function.parameter(i)) {
                      case TEXT -> spelled(call.operand(i));
                      case DATE -> timestamp(call.operand(i));
                      case NUMBER ->
                          function.takesWhole(i)
                              ? whole(call.operand(i))
                              : operand(call.operand(i));
                    })
            .toArray());
  }

  private String whole(Expression number) {
    if (number.isConstant() && numeric(number).matches("-?[0-9]{1,10}")) {
      return numeric(number);
    }
    return "CAST(ROUND(%s) AS INT)"
        .formatted(syntax().hasShortDecimals() ? doubles.apply(number) : operand(number));
  }

  private String timestamp(Expression date) {
    if (date.is(Operation.CASE)) {
      return syntax().timestamp(side(date, Expression.of(Operation.NOW, 0, List.of()), false));
    }
    if (columns.isTime(date)) {
      throw new UnexportableException("SQL's times of day take other functions than its dates.");
    }
    if (date.isConstant()) {
      return syntax().timestamp(columns.literal(date.text(), CellFormats.DATE));
    }
    ColumnType type = columns.type(date);
    if (type != null && type != ColumnType.DATE) {
      throw new InputException(
          "A function of dates is given a value of type %s. Give it a date."
              .formatted(OptionText.of(type)));
    }
    return date.is(Operation.COLUMN) || date.is(Operation.TO_DATE)
        ? syntax().timestamp(value(date))
        : value(date);
  }

  static String sign(Expression value) {
    return value.is(Operation.ADD) ? " + " : value.is(Operation.SUBTRACT) ? " - " : " * ";
  }

  /** Returns the seconds between two dates, if a value is their difference. */
  Optional<String> seconds(Expression value) {
    Expression later = value.operand(0);
    Expression earlier = value.operand(1);
    if (!value.is(Operation.SUBTRACT) || !areDates(later, earlier)) {
      return Optional.empty();
    }
    if (columns.isTime(later) || columns.isTime(earlier)) {
      syntax().requireTimes();
    }
    return Optional.of(
        "(%s - %s)"
            .formatted(
                syntax().seconds(side(later, earlier, false)),
                syntax().seconds(side(earlier, later, false))));
  }

  private boolean areDates(Expression one, Expression other) {
    List<Expression> typed = Stream.of(one, other).flatMap(ExpressionSql::typed).toList();
    if (typed.isEmpty()
        || columns.type(one) == ColumnType.NUMBER
        || columns.type(other) == ColumnType.NUMBER) {
      return false;
    }
    return typed.stream()
            .map(columns::type)
            .filter(Objects::nonNull)
            .findFirst()
            .orElseThrow(() -> ExpressionSql.undeclared(typed.get(0).text()))
        == ColumnType.DATE;
  }

  String operand(Expression value) {
    if (value.is(Operation.CASE)) {
      return choice(value, this::operand);
    }
    return isComputed(value)
        ? value(value)
        : syntax()
            .widened(
                value.is(Operation.COLUMN)
                    ? columns.asNumber(numeric(value), value.text())
                    : numeric(value));
  }

  String numeric(Expression value) {
    if (columns.type(value) == ColumnType.DATE || value.isComputedText()) {
      throw new InputException(
          "%s is of type %s. Compute with numbers, or take one date from another."
              .formatted(
                  value.is(Operation.COLUMN)
                      ? "Column " + Messages.quoted(value.text())
                      : "A computed value",
                  value.isComputedText() ? "text" : "date"));
    }
    return value.isConstant() && !value.is(Operation.NUMBER)
        ? columns.literal(value.text(), CellFormats.NUMBER)
        : value(value);
  }

  /** Returns a value as the functions that take text see it. */
  String spelled(Expression value) {
    if (value.is(Operation.CASE)) {
      return choice(value, this::spelled);
    }
    ColumnType type = columns.type(value);
    if (type == null) {
      throw ExpressionSql.undeclared(value.text());
    }
    if (columns.isTime(value) || (isComputed(value) && syntax().hasShortDecimals())) {
      throw new UnexportableException(
          "This engine does not spell a time of day or a computed number as Dowser does.");
    }
    if (value.is(Operation.NUMBER)) {
      return syntax().string(KeyValues.spell(type, new BigDecimal(value.text())));
    }
    return type == ColumnType.TEXT && !value.is(Operation.COLUMN)
        ? value(value)
        : syntax().spelled(value(value), type);
  }

  private static UnexportableException noCounterpart(Expression part) {
    return new UnexportableException(
        "SQL has no counterpart of " + OptionText.of(part.operation()) + "().");
  }
}
