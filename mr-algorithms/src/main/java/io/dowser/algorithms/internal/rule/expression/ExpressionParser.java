package io.dowser.algorithms.internal.rule.expression;

import static java.util.Objects.requireNonNull;

import io.dowser.algorithms.Condition;
import io.dowser.avro.internal.Operation;
import io.dowser.scan.internal.expression.Texts;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads a condition, with SQL's precedence: or, and, not, comparisons, ||, sums, products, signs. A
 * fault throws an {@link IllegalArgumentException} with the remedy and an excerpt.
 */
public final class ExpressionParser {
  /** The deepest nesting of brackets and operations. Each + in a sum is one level. */
  public static final int MOST_DEPTH = 100;

  /** The most parts that "in", coalesce and the like may add by repeating an operand. */
  private static final int MOST_PARTS = 200_000;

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
    if (parts(root, new IdentityHashMap<>()) > MOST_PARTS + 10.0 * tokens.position()) {
      throw tokens.mistake(
          tokens.next(),
          "the expression repeats its parts too often. Split it into several rules.");
    }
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
      operands.set(0, Shorthands.asTest(operands.get(0)));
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
    Expression left = concatenation();
    int position = tokens.position();
    for (Map.Entry<String, Condition.Operator> sign : Lexicon.COMPARISONS) {
      if (tokens.take(sign.getKey())) {
        return compared(
            Operation.valueOf(sign.getValue().name()),
            position,
            List.of(asValue(left, start), value(this::concatenation)));
      }
    }
    boolean is = tokens.take("is");
    boolean negated = tokens.take("not");
    Expression test = is ? afterIs(left, position) : predicate(left, position);
    if (test == null && negated) {
      throw tokens.expected(
          "'between', 'in', 'like' or 'matches'", "To negate a comparison, put 'not' before it.");
    }
    if (test == null) {
      return left;
    }
    asValue(left, start);
    return negated ? node(Operation.NOT, position, List.of(test)) : test;
  }

  /** Where a word would make the test the same in every row, it can only mean a column. */
  private Expression compared(Operation operation, int position, List<Expression> given) {
    List<Expression> operands = new ArrayList<>(given);
    if (operation == Operation.IS_NULL
        || (given.get(0).isTruthWord()
            && given.stream().skip(1).allMatch(Expression::isConstant))) {
      operands.set(0, given.get(0).asColumn());
    }
    return node(operation, position, operands);
  }

  private Expression afterIs(Expression left, int position) {
    boolean distinct = tokens.take("distinct");
    if (distinct) {
      tokens.expect("from", "Write 'is distinct from' or 'is not distinct from'.");
    }
    Expression test;
    if (tokens.take("null")) {
      test = compared(Operation.IS_NULL, position, List.of(left));
    } else if (distinct) {
      test = Shorthands.same(left, value(this::concatenation));
    } else {
      throw tokens.expected("'null'", "Write 'is null', 'is not null' or 'is distinct from'.");
    }
    return distinct ? node(Operation.NOT, position, List.of(test)) : test;
  }

  /** Reads what follows a value, if that is a word. */
  private @Nullable Expression predicate(Expression left, int position) {
    List<Expression> operands = new ArrayList<>(List.of(left));
    if (tokens.take("between")) {
      operands.add(value(this::concatenation));
      tokens.expect("and", "Write both bounds, as in x between 1 and 9.");
      operands.add(value(this::concatenation));
      return compared(Operation.BETWEEN, position, operands);
    }
    if (tokens.take("in")) {
      tokens.expect("(", "Write the values in brackets, as in x in ('a', 'b').");
      do {
        operands.add(value(this::concatenation));
      } while (tokens.take(","));
      tokens.expect(")", "Separate the values with commas.");
      return compared(Operation.IN, position, operands);
    }
    boolean ignoresCase = tokens.take("ilike");
    if (ignoresCase || tokens.take("like")) {
      int start = tokens.next();
      Expression pattern = value(this::concatenation);
      if (pattern.is(Operation.STRING) && Texts.endsInEscape(pattern.text())) {
        throw tokens.mistake(start, "the pattern ends in a backslash. Write a backslash as two.");
      }
      operands.add(pattern);
      operands.replaceAll(each -> ignoresCase ? Shorthands.lower(each) : each);
      return compared(Operation.LIKE, position, operands);
    }
    if (!tokens.take("matches")) {
      return null;
    }
    int start = tokens.next();
    int at = tokens.position();
    String pattern =
        tokens.string().orElseThrow(() -> tokens.expected("a pattern", "Put it in single quotes."));
    Patterns.fault(pattern)
        .ifPresent(
            fault -> {
              throw tokens.mistake(start, fault);
            });
    operands.add(Expression.leaf(Operation.STRING, pattern, at));
    return compared(Operation.MATCHES, position, operands);
  }

  private Expression concatenation() {
    return chain(Map.of("||", Operation.CONCAT), this::sum);
  }

  private Expression sum() {
    return chain(
        Map.of("+", Operation.ADD, "-", Operation.SUBTRACT),
        () -> chain(Map.of("*", Operation.MULTIPLY, "/", Operation.DIVIDE), this::signed));
  }

  private Expression chain(Map<String, Operation> signs, Supplier<Expression> operand) {
    int start = tokens.next();
    Expression left = operand.get();
    while (true) {
      int position = tokens.position();
      Operation next =
          signs.keySet().stream().filter(tokens::take).findFirst().map(signs::get).orElse(null);
      if (next == null) {
        return left;
      }
      asValue(left, start);
      boolean adds = next == Operation.ADD;
      left =
          (adds || next == Operation.SUBTRACT) && tokens.isAt(Interval.START)
              ? checked(Interval.read(tokens).addTo(left, adds ? 1 : -1))
              : node(next, position, List.of(left, value(operand)));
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
      return Expression.leaf(Operation.NUMBER, "-" + operand.text(), position);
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
    Supplier<Expression> inner = () -> nested(() -> value(this::or));
    if (tokens.isAt(CaseParser.START)) {
      return checked(
          new CaseParser(tokens, inner, () -> nested(() -> test(this::or)), () -> nested(this::or))
              .read());
    }
    int start = tokens.next();
    if (tokens.isAt(Interval.START)) {
      Interval interval = Interval.read(tokens);
      if (!tokens.take("+")) {
        throw tokens.mistake(
            start,
            "an interval can only be added to a date, or taken from one. Write it as in shipped <= placed + interval '3' day.");
      }
      return checked(interval.addTo(nested(() -> value(this::signed)), 1));
    }
    Optional<Expression> call = aggregate().or(new FunctionParser(tokens, inner)::read);
    if (call.isPresent()) {
      return checked(call.get());
    }
    if (!tokens.take("(")) {
      return tokens.leaf();
    }
    Expression inside = nested(this::or);
    tokens.expect(")", "Close the bracket.");
    return inside;
  }

  /** Counts the parts of an expression that is written out. */
  private static double parts(Expression part, IdentityHashMap<Expression, Double> known) {
    if (!known.containsKey(part)) {
      double count = 1;
      for (Expression operand : part.spelledOut().operands()) {
        count += parts(operand, known);
      }
      known.put(part, count);
    }
    return requireNonNull(known.get(part));
  }

  private Expression test(Supplier<Expression> part) {
    Expression read = Shorthands.asTest(part.get());
    if (!read.isTest()) {
      throw tokens.expected(
          "a comparison",
          "Give =, !=, <, <=, >, >=, between, in, is null, like or matches. Put a name that is no plain word in double quotes.");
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
    return checked(Expression.of(operation, position, operands));
  }

  private Expression checked(Expression node) {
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
}
