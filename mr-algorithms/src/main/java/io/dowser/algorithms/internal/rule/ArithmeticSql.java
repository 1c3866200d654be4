package io.dowser.algorithms.internal.rule;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Exact arithmetic for engines whose decimals have 38 digits, on columns of any numeric type. One
 * instance writes one comparison, as the sign of a fraction, so the SQL never divides.
 *
 * <p>Doubles decide a row unless their error could change the sign. Then decimals do, if they hold
 * its values whole. Otherwise the query stops with an error.
 */
final class ArithmeticSql {
  /** One digit is left for the carry of a sum. */
  private static final int DIGITS = 37;

  private static final int FEWEST_COLUMN_DIGITS = 4;

  /** Writes a value as a decimal, and adds the tests under which it loses no digit. */
  @FunctionalInterface
  private interface Exact {
    String sql(int whole, int scale, Set<String> guards);
  }

  /**
   * A polynomial in columns.
   *
   * @param rough its value as a double
   * @param size the sum of the absolute values of its parts, which bounds that double's error
   * @param degree the most columns in one product
   * @param whole the digits before the point that all but its columns need; scale, those after it
   */
  private record Term(String rough, String size, int degree, int whole, int scale, Exact exact) {
    Term(String rough, int degree, int whole, int scale, Exact exact) {
      this(rough, "ABS(" + rough + ")", degree, whole, scale, exact);
    }

    boolean mayCancel() {
      return !size.equals("ABS(" + rough + ")");
    }
  }

  /** A number. Its bottom is positive. */
  record Fraction(Term top, Term bottom) {}

  /** A number to aggregate: a decimal, or for a quotient a double. */
  record Decimal(String sql, boolean isExact) {}

  private final SqlSyntax syntax;
  private final Term one;

  /** The quotients that {@code check} rounds to 34 digits before it computes with them. */
  private final List<Fraction> rounded = new ArrayList<>();

  ArithmeticSql(SqlSyntax syntax) {
    this(syntax, null);
  }

  private ArithmeticSql(SqlSyntax syntax, @Nullable Term one) {
    this.syntax = syntax;
    this.one = one == null ? constant(BigDecimal.ONE) : one;
  }

  Fraction number(BigDecimal number) {
    return new Fraction(number.compareTo(BigDecimal.ONE) == 0 ? one : constant(number), one);
  }

  Fraction column(String cell) {
    String text = syntax.text(cell);
    Exact exact =
        (whole, scale, guards) -> {
          String decimal = syntax.decimal(text, whole, scale);
          // A null may stand in a branch of a "case" that the row does not take.
          guards.add(
              "(%s IS NULL OR %s = %s AND NOT (%s))"
                  .formatted(
                      cell,
                      syntax.asDouble(decimal),
                      syntax.asDouble(cell),
                      syntax.matches(text, ".*[.]\\d{" + scale + "}0*[1-9]\\d*")));
          return decimal;
        };
    return new Fraction(new Term(syntax.asDouble(cell), 1, 0, 0, exact), one);
  }

  /** Returns a number that is known to have at most these digits before and after its point. */
  Fraction bounded(String value, int whole, int scale) {
    Exact exact = (anyWhole, anyScale, guards) -> syntax.decimal(value, whole, scale);
    return new Fraction(new Term("CAST(" + value + " AS DOUBLE)", 0, whole, scale, exact), one);
  }

  /** Marks a number as an operand of more arithmetic. */
  Fraction operand(Fraction number) {
    if (!number.bottom().equals(one)) {
      rounded.add(number);
    }
    return number;
  }

  Fraction sum(Fraction left, String sign, Fraction right) {
    return new Fraction(
        sum(product(left.top(), right.bottom()), sign, product(right.top(), left.bottom())),
        product(left.bottom(), right.bottom()));
  }

  Fraction product(Fraction left, Fraction right) {
    return new Fraction(product(left.top(), right.top()), product(left.bottom(), right.bottom()));
  }

  Fraction quotient(Fraction left, Fraction right) {
    Term sign = bounded("NULLIF(" + sign(right) + ", 0)", 1, 0).top();
    return product(left, new Fraction(product(sign, right.bottom()), apply("ABS", right).top()));
  }

  /** Returns one of some numbers, by what writes a CASE of SQL for each. */
  Fraction choice(List<Fraction> branches, Function<List<String>, String> choose) {
    return new Fraction(
        choose(branches.stream().map(Fraction::top).toList(), choose),
        choose(branches.stream().map(Fraction::bottom).toList(), choose));
  }

  /** Returns a number as a double. */
  String rough(Fraction number) {
    return number.bottom().equals(one)
        ? number.top().rough()
        : "(%s / NULLIF(%s, 0))".formatted(number.top().rough(), number.bottom().rough());
  }

  /**
   * Returns a number as a whole one. Doubles decide unless it is close to a multiple of a half.
   * Then its decimal does, or for a quotient the side of that multiple on which it lies.
   *
   * @param rounding the format string of SQL that rounds a number
   */
  Fraction whole(Fraction number, String rounding) {
    String rough = rough(number);
    String size = number.top().size();
    String close;
    if (number.bottom().equals(one)) {
      close = rounding.formatted(decimal(number.top()));
    } else {
      size =
          "%s * %s / NULLIF(POWER(%s, 2), 0)"
              .formatted(size, number.bottom().size(), number.bottom().rough());
      String halves = "ROUND(2 * " + rough + ")";
      String side =
          sign(sum(product(number, number(BigDecimal.valueOf(2))), " - ", integer(halves)));
      close =
          "CASE WHEN %s < 1E13 THEN %s WHEN %s IS NOT NULL THEN %s END"
              .formatted(
                  size,
                  rounding.formatted("((%s + 5E-1 * %s) / 2)".formatted(halves, side)),
                  number.top().rough(),
                  syntax.failure("rounding a large quotient"));
    }
    return integer(
        SqlSyntax.bounded(
            "CASE WHEN ABS(2 * %1$s - ROUND(2 * %1$s)) > 1E-12 * %2$s THEN %3$s ELSE %4$s END"
                .formatted(
                    rough,
                    size,
                    syntax.decimal(rounding.formatted(rough), DIGITS, 0),
                    syntax.decimal(close, DIGITS, 0))));
  }

  /** Returns a whole number of any size. It takes digits as a column does, and loses none. */
  private Fraction integer(String value) {
    Exact exact = (whole, scale, guards) -> syntax.decimal(value, whole, scale);
    return new Fraction(new Term("CAST(" + value + " AS DOUBLE)", 1, 0, 0, exact), one);
  }

  /** Returns the arithmetic of a rounding, whose quotients do not count for this comparison. */
  ArithmeticSql inner() {
    return new ArithmeticSql(syntax, one);
  }

  /** Returns the number of days in some seconds. */
  Fraction days(String seconds) {
    return new Fraction(bounded(seconds, 12, 9).top(), constant(BigDecimal.valueOf(86_400)));
  }

  /** Applies ABS or a minus. */
  Fraction apply(String function, Fraction number) {
    Term top = number.top();
    String rough = function + "(" + top.rough() + ")";
    String size = top.mayCancel() ? top.size() : "ABS(" + rough + ")";
    Exact exact =
        (whole, scale, guards) -> function + "(" + top.exact().sql(whole, scale, guards) + ")";
    return new Fraction(
        new Term(rough, size, top.degree(), top.whole(), top.scale(), exact), number.bottom());
  }

  /** Returns a number by itself. Half of the free digits stand before its point. */
  Decimal decimal(Fraction number) {
    String top = decimal(number.top());
    return number.bottom().equals(one)
        ? new Decimal(top, true)
        : new Decimal(
            "(" + syntax.asDouble(top) + " / " + syntax.asDouble(decimal(number.bottom())) + ")",
            false);
  }

  private String decimal(Term term) {
    Set<String> guards = new LinkedHashSet<>(List.of("TRUE"));
    String value = exact(term, 1.5, guards);
    return "CASE WHEN %s THEN %s WHEN %s IS NOT NULL THEN %s END"
        .formatted(
            String.join(" AND ", guards),
            value,
            term.rough(),
            syntax.failure("a value to aggregate"));
  }

  /** Returns SQL that is -1, 0, 1 or null. */
  String sign(Fraction number) {
    Term term = number.top();
    if (!term.mayCancel()) {
      return "SIGN(" + term.rough() + ")";
    }
    if (term.degree() == 0 && rounded.isEmpty()) {
      return syntax.sign(exact(term, 1, new LinkedHashSet<>()));
    }
    return "CASE WHEN COALESCE(ABS(%1$s) >= 1E-12 * %2$s, TRUE) THEN SIGN(%1$s) ELSE COALESCE(CASE %3$s %4$s END, %5$s) END"
        .formatted(
            term.rough(),
            term.size(),
            attempt(term, 2),
            attempt(term, 1),
            syntax.failure("a close comparison"));
  }

  /** Returns a branch of a CASE, in which some thirds of the free digits stand before the point. */
  private String attempt(Term term, int thirds) {
    Set<String> guards = new LinkedHashSet<>();
    String value = exact(term, thirds, guards);
    // Rounding a quotient can only change a sign of 0, and does nothing to one with few decimals.
    for (Fraction quotient : rounded) {
      Term step = product(quotient.bottom(), constant(new BigDecimal("0.000001")));
      String rest = exact(sum(quotient.top(), " % ", step), thirds, guards);
      guards.add(
          "(%s <> 0 OR %s = 0 OR %s IS NULL)".formatted(value, rest, quotient.top().rough()));
    }
    return "WHEN "
        + (guards.isEmpty() ? "TRUE" : String.join(" AND ", guards))
        + " THEN "
        + syntax.sign(value);
  }

  private static String exact(Term term, double thirds, Set<String> guards) {
    int free = DIGITS - term.whole() - term.scale();
    if (free < FEWEST_COLUMN_DIGITS * term.degree()) {
      throw new UnexportableException(
          "Its arithmetic needs more than the 38 digits of this engine's decimals.");
    }
    int whole = term.whole() + (int) (free * thirds / 3);
    return term.exact().sql(whole, DIGITS - whole, guards);
  }

  private Term constant(BigDecimal number) {
    int scale = Math.max(0, number.scale());
    int whole = Math.max(0, number.precision() - number.scale());
    return bounded(syntax.text(number.toPlainString()), whole, scale).top();
  }

  private Term sum(Term left, String sign, Term right) {
    int degree = Math.max(left.degree(), right.degree());
    return new Term(
        "(" + SqlSyntax.bounded(left.rough() + sign + right.rough()) + ")",
        "(" + left.size() + " + " + right.size() + ")",
        degree,
        Math.max(left.whole(), right.whole()) + (degree == 0 ? 1 : 0),
        Math.max(left.scale(), right.scale()),
        (whole, scale, guards) ->
            syntax.decimal(
                left.exact().sql(whole, scale, guards)
                    + sign
                    + right.exact().sql(whole, scale, guards),
                whole,
                scale));
  }

  private Term choose(List<Term> terms, Function<List<String>, String> choose) {
    if (terms.stream().allMatch(one::equals)) {
      return one;
    }
    Function<Function<Term, String>, String> each =
        part -> choose.apply(terms.stream().map(part).toList());
    String rough = each.apply(Term::rough);
    return new Term(
        rough,
        terms.stream().anyMatch(Term::mayCancel) ? each.apply(Term::size) : "ABS(" + rough + ")",
        terms.stream().mapToInt(Term::degree).max().orElseThrow(),
        terms.stream().mapToInt(Term::whole).max().orElseThrow(),
        terms.stream().mapToInt(Term::scale).max().orElseThrow(),
        (whole, scale, guards) ->
            each.apply(
                term -> syntax.decimal(term.exact().sql(whole, scale, guards), whole, scale)));
  }

  /** The factors share the free digits by their degrees. */
  private Term product(Term left, Term right) {
    if (left.equals(one) || right.equals(one)) {
      return left.equals(one) ? right : left;
    }
    int degree = left.degree() + right.degree();
    int ownWhole = left.whole() + right.whole();
    int ownScale = left.scale() + right.scale();
    Exact exact =
        (whole, scale, guards) -> {
          List<String> factors = new ArrayList<>();
          for (Term factor : List.of(left, right)) {
            int moreWhole = (whole - ownWhole) * factor.degree() / Math.max(1, degree);
            int moreScale = (scale - ownScale) * factor.degree() / Math.max(1, degree);
            factors.add(
                factor.exact().sql(factor.whole() + moreWhole, factor.scale() + moreScale, guards));
          }
          return syntax.decimal(String.join(" * ", factors), whole, scale);
        };
    String rough = "(" + SqlSyntax.bounded(left.rough() + " * " + right.rough()) + ")";
    String size =
        left.mayCancel() || right.mayCancel()
            ? left.size() + " * " + right.size()
            : "ABS(" + rough + ")";
    return new Term(rough, size, degree, ownWhole, ownScale, exact);
  }
}
