package io.dowser.algorithms.internal.rule.expression;

import io.dowser.avro.internal.Operation;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * Reads an aggregate or a subquery. Their words are not reserved.
 *
 * @param value reads a value of one row
 * @param condition reads a condition on one row
 */
record AggregateParser(
    ExpressionLexer tokens, Supplier<Expression> value, Supplier<Expression> condition) {
  static final List<String> NAMES =
      List.of("count", "sum", "avg", "stddev", "min", "max", "median", "quantile");

  static final String MISPLACED =
      "an aggregate cannot stand in 'where' or in another aggregate. Test it in a check of its own.";

  private static final Pattern SUBQUERY =
      Pattern.compile(
          "(?i)\\(\\s*select\\s+(?!(?:in|between|not|and|or|is)\\b)(?:\\w+\\s*\\(|[\\w*\"]+\\s+from\\b)");
  private static final Pattern DISTINCT = Pattern.compile("(?i)distinct\\b\\s*+[^)]");

  /** Returns the one that comes next, if any does. */
  Optional<Expression> read() {
    return tokens.isAt(SUBQUERY) ? Optional.of(subquery()) : aggregate();
  }

  private Expression subquery() {
    String remedy =
        "Write one aggregate of a table, as in (select sum(amount) from payments where state = 'ok').";
    int position = tokens.position();
    tokens.expect("(", remedy);
    tokens.expect("select", remedy);
    Expression aggregate = aggregate().orElseThrow(() -> tokens.expected("an aggregate", remedy));
    tokens.expect("from", remedy);
    int named = tokens.position();
    String table = tokens.name().orElseThrow(() -> tokens.expected("a table", remedy));
    List<Expression> operands =
        new ArrayList<>(
            List.of(new Expression(Operation.STRING, table, List.of(), named, 0), aggregate));
    if (tokens.take("where")) {
      operands.add(condition.get());
    }
    tokens.expect(")", remedy);
    return node(Operation.SUBQUERY, position, operands);
  }

  private Optional<Expression> aggregate() {
    int position = tokens.position();
    for (String name : NAMES) {
      if (tokens.takeCall(name)) {
        List<Expression> operands = new ArrayList<>();
        Operation operation = arguments(name, operands);
        tokens.expect(")", "Close the bracket after the aggregate's value.");
        return Optional.of(node(operation, position, operands));
      }
    }
    return Optional.empty();
  }

  private Operation arguments(String name, List<Expression> operands) {
    boolean counts = name.equals("count");
    if (counts && tokens.take("*")) {
      return Operation.COUNT;
    }
    int start = tokens.next();
    boolean distinct = tokens.isAt(DISTINCT) && tokens.take("distinct");
    if (distinct && !counts) {
      throw tokens.mistake(start, "only count takes 'distinct'. Leave the word out.");
    }
    operands.add(value.get());
    if (name.equals("median") || name.equals("quantile")) {
      operands.add(
          name.equals("median")
              ? new Expression(Operation.NUMBER, "0.5", List.of(), start, 0)
              : share());
      return Operation.QUANTILE;
    }
    return distinct ? Operation.COUNT_DISTINCT : Operation.valueOf(name.toUpperCase(Locale.ROOT));
  }

  private Expression share() {
    String remedy = "Give a share from 0 to 1, as in quantile(x, 0.95).";
    tokens.expect(",", remedy);
    int start = tokens.next();
    Expression share = value.get();
    if (!share.is(Operation.NUMBER)
        || new BigDecimal(share.text()).signum() < 0
        || new BigDecimal(share.text()).compareTo(BigDecimal.ONE) > 0) {
      throw tokens.mistake(start, "this is no share. " + remedy);
    }
    return share;
  }

  private Expression node(Operation operation, int position, List<Expression> operands) {
    int depth = Expression.of(operation, position, operands).depth();
    return new Expression(
        operation, tokens.text().substring(position), List.copyOf(operands), position, depth);
  }
}
