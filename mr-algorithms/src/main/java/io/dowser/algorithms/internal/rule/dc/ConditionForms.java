package io.dowser.algorithms.internal.rule.dc;

import com.fasterxml.jackson.databind.JsonNode;
import io.dowser.algorithms.Column;
import io.dowser.algorithms.Condition;
import io.dowser.algorithms.internal.OptionText;
import io.dowser.algorithms.internal.rule.ExpressionSql;
import io.dowser.algorithms.internal.rule.JsonFields;
import io.dowser.algorithms.internal.rule.RuleKeys;
import io.dowser.algorithms.internal.rule.Sql;
import io.dowser.algorithms.internal.rule.Tokens;
import io.dowser.algorithms.internal.rule.expression.Lexicon;
import io.dowser.avro.Comparison;
import io.dowser.avro.Operands;
import io.dowser.avro.Relation;
import io.dowser.internal.JsonWriter;
import io.dowser.kernel.Nulls;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** One predicate of a denial constraint in each form: text, JSON, a stored key, words and SQL. */
final class ConditionForms {
  private static final List<Operands> ROWS = List.of(Operands.values());
  private static final List<Relation> RELATIONS = List.of(Relation.values());
  private static final List<Condition.Operator> OPERATORS =
      RELATIONS.stream().map(relation -> Condition.Operator.valueOf(relation.name())).toList();

  private ConditionForms() {}

  static Condition fromText(Tokens tokens) {
    return checked(operand(tokens), operator(tokens), operand(tokens));
  }

  static Condition fromJson(JsonFields predicate) {
    Tokens sign = new Tokens(predicate.text("op"));
    Condition.Operator operator = operator(sign);
    if (!sign.atEnd()) {
      throw JsonFields.wrong("op", "=, !=, <, <=, > or >=");
    }
    return checked(operand(predicate.object("left")), operator, operand(predicate.object("right")));
  }

  /** Adds four numbers: the two columns, the rows (t and s, t alone, s alone) and the operator. */
  static void store(RuleKeys keys, Comparison comparison, Relation relation) {
    keys.put(comparison.getLeft()).put(comparison.getRight());
    keys.put(ROWS.indexOf(comparison.getOperands())).put(RELATIONS.indexOf(relation));
  }

  static Condition fromKey(RuleKeys.Reader key) {
    Column left = key.column();
    Column right = key.column();
    Operands rows = ROWS.get(key.number());
    return new Condition(
        new Condition.RowCell(rows == Operands.SS ? Condition.Row.S : Condition.Row.T, left),
        OPERATORS.get(key.number()),
        new Condition.RowCell(rows == Operands.TT ? Condition.Row.T : Condition.Row.S, right));
  }

  static void write(Condition condition, JsonWriter json) {
    write(condition.left(), json.begin().name("left"));
    write(condition.right(), json.put("op", condition.operator().symbol()).name("right"));
    json.end();
  }

  private static void write(Condition.Operand operand, JsonWriter json) {
    json.begin();
    if (!(operand instanceof Condition.Constant constant)) {
      json.put("row", cell(operand).row() == Condition.Row.T ? "t" : "s")
          .put("column", cell(operand).column().name());
    } else if (constant.quoted() || constant.text() == null) {
      json.name("value").value(constant.text());
    } else {
      // JSON's numbers have no plus, no leading zero, and a digit on both sides of the point.
      json.name("value")
          .number(
              constant
                  .toString()
                  .replaceFirst("^\\+?(-?)0*(?=\\d)", "$1")
                  .replaceFirst("^\\+?(-?)\\.", "$10.")
                  .replaceFirst("\\.(?!\\d)", ""));
    }
    json.end();
  }

  static String phrase(Condition condition, boolean onOneRow) {
    if (isOnOneColumn(condition)) {
      return switch (condition.operator()) {
            case EQUAL -> "the same ";
            case UNEQUAL -> "a different ";
            case LESS -> "a lower ";
            case AT_MOST -> "the same or a lower ";
            case GREATER -> "a higher ";
            case AT_LEAST -> "the same or a higher ";
          }
          + cell(condition.left()).column();
    }
    return phrase(cell(condition.left()), onOneRow)
        + switch (condition.operator()) {
          case EQUAL -> " equal to ";
          case UNEQUAL -> " unlike ";
          case LESS -> " below ";
          case AT_MOST -> " at most ";
          case GREATER -> " above ";
          case AT_LEAST -> " at least ";
        }
        + phrase(cell(condition.right()), onOneRow);
  }

  private static String phrase(Condition.RowCell cell, boolean onOneRow) {
    boolean own = onOneRow || cell.row() == Condition.Row.T;
    return (own ? "its " : "the other's ") + cell.column();
  }

  /** Returns the column that a predicate orders against a bare number. */
  static Optional<String> orderedAgainstNumber(Condition condition) {
    boolean constantFirst = condition.left() instanceof Condition.Constant;
    return condition.operator().orders()
            && (constantFirst ? condition.left() : condition.right())
                instanceof Condition.Constant constant
            && constant.text() != null
            && !constant.quoted()
        ? Optional.of(cell(constantFirst ? condition.right() : condition.left()).column().name())
        : Optional.empty();
  }

  /**
   * Returns a predicate as SQL.
   *
   * @param asNumbers the columns that its rule reads as numbers, even if they are text
   */
  static String sql(Condition condition, Sql sql, Set<String> asNumbers) {
    boolean mirrored = condition.left() instanceof Condition.Constant;
    Condition.Operand cell = mirrored ? condition.right() : condition.left();
    Condition.Operand other = mirrored ? condition.left() : condition.right();
    List<String> sides =
        List.of(sql(cell, other, sql, asNumbers), sql(other, cell, sql, asNumbers));
    if (other instanceof Condition.Constant) {
      sides =
          sql.values().comparands(sides.get(0), cell(cell).column().name(), sides.subList(1, 2));
    }
    return sql.compare(
        sides.get(mirrored ? 1 : 0),
        condition.operator(),
        sides.get(mirrored ? 0 : 1),
        isOnOneColumn(condition));
  }

  private static String sql(
      Condition.Operand operand, Condition.Operand other, Sql sql, Set<String> asNumbers) {
    ExpressionSql values = sql.values();
    if (operand instanceof Condition.Constant constant) {
      String text = constant.text();
      String column = cell(other).column().name();
      if (text == null || text.isEmpty()) {
        return "NULL";
      }
      return asNumbers.contains(column) && !constant.quoted()
          ? values.number(text)
          : values.constant(text, constant.quoted(), column);
    }
    Condition.RowCell cell = cell(operand);
    String plain = OptionText.of(cell.row()) + "." + sql.column(cell.column());
    return asNumbers.contains(cell.column().name())
        ? values.asNumber(plain, cell.column().name())
        : plain;
  }

  /** Tells whether no row can meet a predicate with itself. */
  static boolean needsTwoRows(Condition condition, Nulls nulls) {
    return isOnOneColumn(condition)
        && switch (condition.operator()) {
          case LESS, GREATER -> true;
          case UNEQUAL -> nulls == Nulls.EQUAL;
          default -> false;
        };
  }

  private static boolean isOnOneColumn(Condition condition) {
    return condition.left() instanceof Condition.RowCell left
        && condition.right() instanceof Condition.RowCell right
        && left.column().equals(right.column());
  }

  /** The rules that a search finds have no constants, and no predicate has two. */
  private static Condition.RowCell cell(Condition.Operand operand) {
    if (operand instanceof Condition.RowCell cell) {
      return cell;
    }
    throw new IllegalStateException(operand + " is no cell");
  }

  private static Condition checked(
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

  private static Condition.Operator operator(Tokens tokens) {
    for (Map.Entry<String, Condition.Operator> sign : Lexicon.COMPARISONS) {
      if (tokens.take(sign.getKey())) {
        return sign.getValue();
      }
    }
    throw tokens.expected("an operator", "Give =, !=, <, <=, > or >=.");
  }

  private static Condition.Operand operand(Tokens tokens) {
    for (Condition.Row row : Condition.Row.values()) {
      if (tokens.take(row + ".")) {
        return new Condition.RowCell(row, tokens.column());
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

  private static Condition.Operand operand(JsonFields operand) {
    JsonNode value = operand.node().path("value");
    if (value.isValueNode()) {
      return value.isNull()
          ? new Condition.Constant(null)
          : new Condition.Constant(value.asText(), !value.isNumber());
    }
    return new Condition.RowCell(
        operand.oneOf("row", List.of(Condition.Row.values())), operand.column("column"));
  }
}
