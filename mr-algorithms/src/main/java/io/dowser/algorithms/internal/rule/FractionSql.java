package io.dowser.algorithms.internal.rule;

import io.dowser.algorithms.SqlDialect;
import io.dowser.algorithms.internal.rule.ArithmeticSql.Fraction;
import io.dowser.algorithms.internal.rule.expression.Expression;
import io.dowser.avro.internal.Operation;
import io.dowser.scan.internal.expression.Cases;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;

/** Turns the numbers of one comparison into fractions, for an engine with short decimals. */
record FractionSql(ValueSql values, ArithmeticSql exact) {
  /** Returns SQL that is -1, 0, 1 or null. */
  String sign(Expression number) {
    return exact.sign(fraction(number));
  }

  /** Does the same for the difference of two numbers. */
  String order(Expression one, Expression other) {
    return exact.sign(exact.sum(fraction(one), " - ", fraction(other)));
  }

  ArithmeticSql.Decimal decimal(Expression number) {
    return exact.decimal(fraction(number));
  }

  String rough(Expression number) {
    return exact.rough(fraction(number));
  }

  private Fraction fraction(Expression value) {
    IntFunction<Fraction> operand = index -> exact.operand(fraction(value.operand(index)));
    return switch (value.operation()) {
      case COLUMN -> exact.column(values.numeric(value));
      case NUMBER, STRING, TRUTH -> exact.number(new BigDecimal(values.numeric(value)));
      case NEGATE, ABS ->
          exact.apply(value.is(Operation.ABS) ? "ABS" : " -", fraction(value.operand(0)));
      case MULTIPLY -> exact.product(operand.apply(0), operand.apply(1));
      case DIVIDE -> quotient(value);
      case ADD, SUBTRACT ->
          values
              .seconds(value)
              .map(exact::days)
              .orElseGet(() -> exact.sum(operand.apply(0), ValueSql.sign(value), operand.apply(1)));
      case CASE ->
          exact.choice(
              Cases.branches(value.operands()).stream().map(this::fraction).toList(),
              values.chooser(value));
      case FLOOR, CEIL ->
          whole(own -> own.fraction(value.operand(0)), value.operation().name() + "(%s)");
      case ROUND -> rounded(value);
      case MOD -> {
        if (values.syntax().dialect() == SqlDialect.TRINO && !value.operand(1).isConstant()) {
          throw new UnexportableException(
              "Exact SQL for a mod by a computed number is longer than Trino can compile.");
        }
        Fraction times = whole(own -> own.quotient(value), "SIGN(%1$s) * FLOOR(ABS(%1$s))");
        yield exact.sum(operand.apply(0), " - ", exact.product(operand.apply(1), times));
      }
      // A length, a part of a date, or null.
      default -> exact.bounded(values.numeric(value), 10, 0);
    };
  }

  private Fraction quotient(Expression value) {
    Fraction top = exact.operand(fraction(value.operand(0)));
    return reciprocal(value.operand(1))
        .map(factor -> exact.product(top, exact.number(factor)))
        .orElseGet(() -> exact.quotient(top, exact.operand(fraction(value.operand(1)))));
  }

  private Fraction rounded(Expression call) {
    String decimals = call.operand(1).text();
    if (!call.operand(1).isConstant() || !decimals.matches("-?[0-9]{1,2}")) {
      throw new UnexportableException("This engine rounds exactly only to a few fixed decimals.");
    }
    int digits = Integer.parseInt(decimals);
    Fraction steps =
        whole(
            own ->
                own.exact.product(
                    own.fraction(call.operand(0)),
                    own.exact.number(BigDecimal.ONE.movePointRight(digits))),
            "ROUND(%s)");
    return exact.product(steps, exact.number(BigDecimal.ONE.movePointLeft(digits)));
  }

  private Fraction whole(Function<FractionSql, Fraction> number, String rounding) {
    FractionSql own = new FractionSql(values, exact.inner());
    return own.exact.whole(number.apply(own), rounding);
  }

  /** Returns one over a constant such as 100 or 1024, by which a division needs no rounding. */
  private static Optional<BigDecimal> reciprocal(Expression divisor) {
    try {
      return Optional.of(divisor)
          .filter(each -> each.is(Operation.NUMBER))
          .map(each -> BigDecimal.ONE.divide(new BigDecimal(each.text())));
    } catch (ArithmeticException zeroOrEndless) {
      return Optional.empty();
    }
  }
}
