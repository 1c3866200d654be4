package io.dowser.algorithms.internal.rules;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.Condition;
import io.dowser.algorithms.Dependency;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Reads one rule, in the text form or as JSON. A fault throws an {@link IllegalArgumentException}
 * with the remedy.
 */
public final class RuleParser {
  private static final String FORMS =
      "A rule looks like unique [A, B], [A] -> B, [A]: B asc ~ C desc, [A] orders [B desc] or not (t.A = s.A and t.B > 5).";
  private static final String LIST =
      "Part the columns with commas, and put a name with a space in double quotes.";

  /** The longer of two signs that begin alike comes first. */
  private static final List<Map.Entry<String, Condition.Operator>> SIGNS =
      List.of(
          Map.entry("<=", Condition.Operator.AT_MOST), Map.entry(">=", Condition.Operator.AT_LEAST),
          Map.entry("!=", Condition.Operator.UNEQUAL), Map.entry("<>", Condition.Operator.UNEQUAL),
          Map.entry("==", Condition.Operator.EQUAL), Map.entry("=", Condition.Operator.EQUAL),
          Map.entry("<", Condition.Operator.LESS), Map.entry(">", Condition.Operator.GREATER));

  private final Tokens tokens;

  private RuleParser(Tokens tokens) {
    this.tokens = tokens;
  }

  public static Dependency parse(String line) {
    if (line.stripLeading().startsWith("{")) {
      return JsonRuleParser.parse(line);
    }
    Tokens tokens = new Tokens(line);
    Dependency rule = new RuleParser(tokens).rule();
    if (!tokens.atEnd()) {
      throw tokens.expected(
          "the end of the line", "Give each rule a line of its own, and begin a comment with #.");
    }
    return rule;
  }

  static Condition.Operator operator(Tokens tokens) {
    for (Map.Entry<String, Condition.Operator> sign : SIGNS) {
      if (tokens.take(sign.getKey())) {
        return sign.getValue();
      }
    }
    throw tokens.expected("an operator", "Give =, !=, <, <=, > or >=.");
  }

  static Condition condition(
      Condition.Operand left, Condition.Operator operator, Condition.Operand right) {
    if (left instanceof Condition.Constant && right instanceof Condition.Constant) {
      throw new IllegalArgumentException(
          "a predicate compares two constants. Write a column as t.NAME or s.NAME.");
    }
    return operator.orders()
        ? new Condition(left, operator, right)
        : new Condition(asCode(left), operator, asCode(right));
  }

  /** In an equality, 007 and +5 are the text of a cell, which JSON can only write in quotes. */
  private static Condition.Operand asCode(Condition.Operand operand) {
    return operand instanceof Condition.Constant constant && !constant.quoted()
        ? new Condition.Constant(constant.text())
        : operand;
  }

  private Dependency rule() {
    if (tokens.take("unique")) {
      return new Dependency.Ucc(list(this::column));
    }
    if (tokens.take("not")) {
      return denial();
    }
    List<Dependency.SortKey> left = list(this::sortKey);
    if (tokens.take("orders")) {
      return new Dependency.ListOd(left, list(this::sortKey));
    }
    if (left.stream().anyMatch(Dependency.SortKey::descending)) {
      throw tokens.expected("'orders'", "Only its lists take desc.");
    }
    List<Column> columns = left.stream().map(Dependency.SortKey::column).toList();
    if (tokens.take("->")) {
      return new Dependency.Fd(columns, column());
    }
    if (!tokens.take(":")) {
      throw tokens.expected("'->', ':' or 'orders'", FORMS);
    }
    Dependency.SortKey first = sortKey();
    tokens.expect("~", FORMS);
    Dependency.SortKey second = sortKey();
    return new Dependency.Od(
        columns,
        first.column(),
        second.column(),
        first.descending() == second.descending()
            ? Dependency.Direction.SAME
            : Dependency.Direction.OPPOSITE);
  }

  private Dependency denial() {
    tokens.expect("(", FORMS);
    List<Condition> conditions = new ArrayList<>();
    if (!tokens.take("true")) {
      do {
        conditions.add(condition(operand(), operator(tokens), operand()));
      } while (tokens.take("and"));
    }
    tokens.expect(")", "Join predicates with 'and'.");
    return new Dependency.Dc(conditions);
  }

  private Condition.Operand operand() {
    for (Condition.Row row : Condition.Row.values()) {
      if (tokens.take(row + ".")) {
        return new Condition.RowCell(row, column());
      }
    }
    if (tokens.take("null")) {
      return new Condition.Constant(null);
    }
    return tokens
        .quoted()
        .map(text -> new Condition.Constant(text, true))
        .or(() -> tokens.number().map(number -> new Condition.Constant(number, false)))
        .orElseThrow(
            () ->
                tokens.expected(
                    "t.COLUMN, s.COLUMN or a constant", "Put text and dates in quotes."));
  }

  private <T> List<T> list(Supplier<T> item) {
    tokens.expect("[", FORMS);
    List<T> items = new ArrayList<>();
    if (!tokens.take("]")) {
      do {
        items.add(item.get());
      } while (tokens.take(","));
      tokens.expect("]", LIST);
    }
    return items;
  }

  private Dependency.SortKey sortKey() {
    return new Dependency.SortKey(column(), !tokens.take("asc") && tokens.take("desc"));
  }

  private Column column() {
    return Column.named(tokens.name("a column"));
  }
}
