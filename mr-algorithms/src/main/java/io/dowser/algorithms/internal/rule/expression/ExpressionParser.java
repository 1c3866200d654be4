package io.dowser.algorithms.internal.rule.expression;

import io.dowser.algorithms.Condition;
import io.dowser.avro.internal.Operation;
import io.dowser.internal.Messages;
import io.dowser.scan.internal.expression.Arithmetic;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads a condition, with SQL's precedence: or, and, not, comparisons, sums, products, signs. A
 * fault throws an {@link IllegalArgumentException} with the remedy and an excerpt.
 */
public final class ExpressionParser {
  /** The deepest nesting of brackets and operations. Each + in a sum is one level. */
  public static final int MOST_DEPTH = 100;

  private final ExpressionLexer tokens;
  private int depth;
  private boolean takesAggregates;

  /** Begins to read at a position of a line. */
  public ExpressionParser(String line, int start, boolean takesAggregates) {
    this.takesAggregates = takesAggregates;
    this.tokens = new ExpressionLexer(line, start);
  }

  /** Reads text that is one condition and nothing else. */
  public static RowCondition parseWhole(String text) {
    return parseWhole(text, false);
  }

  /** Does the same for a condition that may have aggregates. */
  public static RowCondition parseWhole(String text, boolean takesAggregates) {
    ExpressionParser parser = new ExpressionParser(text, 0, takesAggregates);
    RowCondition condition = parser.condition();
    if (parser.tokens.next() < text.length()) {
      throw parser.tokens.mistake(
          parser.tokens.next(), "the condition has ended. Join conditions with 'and' or 'or'.");
    }
    return condition;
  }

  public RowCondition condition() {
    Expression root = test(this::or);
    return new RowCondition(tokens.text(), root);
  }

  /** Returns where in the line the condition ended. */
  public int end() {
    return tokens.end();
  }

  private Expression or() {
    return joined("or", Operation.OR, () -> joined("and", Operation.AND, this::not));
  }

  private Expression joined(String word, Operation operation, Supplier<Expression> operand) {
    List<Expression> operands = new ArrayList<>(List.of(operand.get()));
    int end = tokens.next();
    while (tokens.take(word)) {
      if (!operands.get(0).isTest()) {
        throw tokens.mistake(
            end, "'" + word + "' follows a value. Compare the value with something first.");
      }
      operands.add(test(operand));
    }
    return operands.size() == 1
        ? operands.get(0)
        : node(operation, operands.get(0).position(), operands);
  }

  private Expression not() {
    int position = tokens.position();
    return tokens.take("not")
        ? node(Operation.NOT, position, List.of(nested(() -> test(this::not))))
        : comparison();
  }

  private Expression comparison() {
    int start = tokens.next();
    Expression left = sum();
    int position = tokens.position();
    for (Map.Entry<String, Condition.Operator> sign : Lexicon.COMPARISONS) {
      if (tokens.take(sign.getKey())) {
        return node(
            Operation.valueOf(sign.getValue().name()),
            position,
            List.of(asValue(left, start), value(this::sum)));
      }
    }
    boolean is = tokens.take("is");
    boolean negated = tokens.take("not");
    List<Expression> operands = new ArrayList<>(List.of(left));
    Operation operation = is ? isNull() : predicate(operands);
    if (operation == null && negated) {
      throw tokens.expected(
          "'between', 'in' or 'matches'", "To negate a comparison, put 'not' before it.");
    }
    if (operation == null) {
      return left;
    }
    asValue(left, start);
    Expression test = node(operation, position, operands);
    return negated ? node(Operation.NOT, position, List.of(test)) : test;
  }

  private Operation isNull() {
    expect("null", "Write 'is null' or 'is not null'.");
    return Operation.IS_NULL;
  }

  /** Reads what follows a value, if that is a word, and adds the other operands. */
  private @Nullable Operation predicate(List<Expression> operands) {
    if (tokens.take("between")) {
      operands.add(value(this::sum));
      expect("and", "Write both bounds, as in x between 1 and 9.");
      operands.add(value(this::sum));
      return Operation.BETWEEN;
    }
    if (tokens.take("in")) {
      expect("(", "Write the values in brackets, as in x in ('a', 'b').");
      do {
        operands.add(value(this::sum));
      } while (tokens.take(","));
      expect(")", "Separate the values with commas.");
      return Operation.IN;
    }
    if (!tokens.take("matches")) {
      return null;
    }
    int start = tokens.next();
    int position = tokens.position();
    String pattern =
        tokens.string().orElseThrow(() -> tokens.expected("a pattern", "Put it in single quotes."));
    Patterns.fault(pattern)
        .ifPresent(
            fault -> {
              throw tokens.mistake(start, fault);
            });
    operands.add(leaf(Operation.STRING, pattern, position));
    return Operation.MATCHES;
  }

  private Expression sum() {
    return chain(
        "+",
        Operation.ADD,
        "-",
        Operation.SUBTRACT,
        () -> chain("*", Operation.MULTIPLY, "/", Operation.DIVIDE, this::signed));
  }

  private Expression chain(
      String sign,
      Operation operation,
      String inverseSign,
      Operation inverse,
      Supplier<Expression> operand) {
    int start = tokens.next();
    Expression left = operand.get();
    while (true) {
      int position = tokens.position();
      Operation next = tokens.take(sign) ? operation : tokens.take(inverseSign) ? inverse : null;
      if (next == null) {
        return left;
      }
      left = node(next, position, List.of(asValue(left, start), value(operand)));
    }
  }

  private Expression signed() {
    int position = tokens.position();
    boolean minus = tokens.take("-");
    if (!minus && !tokens.take("+")) {
      return primary();
    }
    Expression operand = nested(() -> value(this::signed));
    if (minus && operand.is(Operation.NUMBER) && !operand.text().startsWith("-")) {
      return leaf(Operation.NUMBER, "-" + operand.text(), position);
    }
    return minus ? node(Operation.NEGATE, position, List.of(operand)) : operand;
  }

  private Optional<Expression> aggregate() {
    int start = tokens.next();
    AggregateParser parser =
        new AggregateParser(
            tokens, () -> onOneRow(() -> value(this::or)), () -> onOneRow(() -> test(this::or)));
    Optional<Expression> read = parser.read();
    if (read.isPresent() && !takesAggregates) {
      throw tokens.mistake(start, AggregateParser.MISPLACED);
    }
    return read;
  }

  private Expression onOneRow(Supplier<Expression> part) {
    boolean took = takesAggregates;
    takesAggregates = false;
    Expression read = nested(part);
    takesAggregates = took;
    return read;
  }

  private Expression primary() {
    int position = tokens.position();
    int start = tokens.next();
    Optional<Expression> aggregate = aggregate();
    if (aggregate.isPresent()) {
      return aggregate.get();
    }
    Operation call =
        tokens.takeCall("abs")
            ? Operation.ABS
            : tokens.takeCall("length")
                ? Operation.LENGTH
                : tokens.takeCall("raw") ? Operation.RAW : null;
    if (call != null || tokens.take("(")) {
      Expression inside = nested(call == null ? this::or : () -> value(this::or));
      expect(")", "Close the bracket.");
      if (call == Operation.RAW && !inside.is(Operation.COLUMN)) {
        throw tokens.mistake(start, "raw takes a column and nothing else. Write raw(NAME).");
      }
      return call == null ? inside : node(call, position, List.of(inside));
    }
    if (tokens.take("null")) {
      throw tokens.mistake(
          start,
          "a comparison with null is always unknown, and so would always pass. Write 'is null' or 'is not null'.");
    }
    Expression leaf =
        tokens
            .string()
            .map(text -> leaf(Operation.STRING, text, position))
            .or(() -> tokens.number().map(text -> leaf(Operation.NUMBER, text, position)))
            .or(() -> tokens.name().map(text -> leaf(Operation.COLUMN, text, position)))
            .orElseThrow(
                () ->
                    tokens.expected(
                        "a column, a number or text in single quotes",
                        "Put a name that is a reserved word or no plain word in double quotes."));
    if (leaf.is(Operation.NUMBER) && !isWithinLimit(leaf.text())) {
      throw tokens.mistake(
          start,
          "the number has more than "
              + Messages.count(Arithmetic.MOST_DIGITS, "digit")
              + " before or after its point. Write a shorter one.");
    }
    if (leaf.is(Operation.COLUMN) && tokens.take("(")) {
      throw tokens.mistake(
          start,
          "there is no function "
              + Messages.cell(leaf.text())
              + ". The functions are abs, length and raw.");
    }
    return leaf;
  }

  private static boolean isWithinLimit(String number) {
    return number.length() <= 2 * Arithmetic.MOST_DIGITS + 1
        && !number.matches(".*[eE][+-]?0*+[0-9]{9,}")
        && Arithmetic.isWithinLimit(new BigDecimal(number));
  }

  private Expression test(Supplier<Expression> part) {
    Expression read = part.get();
    if (!read.isTest()) {
      throw tokens.expected(
          "a comparison",
          "Give =, !=, <, <=, >, >=, between, in, is null or matches. Put a name that is no plain word in double quotes.");
    }
    return read;
  }

  private Expression value(Supplier<Expression> part) {
    int start = tokens.next();
    return asValue(part.get(), start);
  }

  private Expression asValue(Expression read, int start) {
    if (read.isTest()) {
      throw tokens.mistake(
          start, "a condition stands where a value should. Join conditions with 'and' or 'or'.");
    }
    return read;
  }

  private Expression nested(Supplier<Expression> part) {
    checkDepth(++depth);
    Expression read = part.get();
    depth--;
    return read;
  }

  private Expression node(Operation operation, int position, List<Expression> operands) {
    Expression node = Expression.of(operation, position, operands);
    checkDepth(node.depth());
    return node;
  }

  private void checkDepth(int reached) {
    if (reached > MOST_DEPTH) {
      throw tokens.mistake(
          tokens.next(),
          "the expression is nested more than "
              + MOST_DEPTH
              + " levels deep. Split it into several rules.");
    }
  }

  private static Expression leaf(Operation operation, String text, int position) {
    return new Expression(operation, text, List.of(), position, 0);
  }

  private void expect(String token, String remedy) {
    if (!tokens.take(token)) {
      throw tokens.expected("'" + token + "'", remedy);
    }
  }
}
