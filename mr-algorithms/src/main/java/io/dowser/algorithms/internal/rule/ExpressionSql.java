package io.dowser.algorithms.internal.rule;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.InputException;
import io.dowser.algorithms.Column;
import io.dowser.algorithms.Condition;
import io.dowser.algorithms.internal.OptionText;
import io.dowser.algorithms.internal.rule.expression.Expression;
import io.dowser.avro.ColumnType;
import io.dowser.avro.internal.Operation;
import io.dowser.internal.Messages;
import io.dowser.scan.internal.expression.Arithmetic;
import io.dowser.table.internal.values.CellFormat;
import io.dowser.table.internal.values.CellFormats;
import io.dowser.table.internal.values.KeyBuffer;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes conditions and constants as SQL. Where that depends on a type which is not declared, it
 * throws an {@link InputException} that asks for the declaration.
 *
 * @param inert makes a name or a constant safe for the file in which the SQL will stand
 * @param types gives the type that a column is declared to have
 */
public record ExpressionSql(
    SqlSyntax syntax, UnaryOperator<String> inert, Function<String, Optional<CellFormat>> types) {
  private static final int MOST_CHARS = 1 << 22;

  /** The start of text that a column of numbers or dates may read as one of its values. */
  private static final Pattern MAY_BE_VALUE =
      Pattern.compile(
          "(?i)\\P{L}|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|mon|tue|wed|thu|fri|sat|sun");

  String name(String name) {
    return inert.apply(syntax.identifier(name));
  }

  /**
   * Returns a constant as a value of the column that it is compared with.
   *
   * @param quoted false for a bare number
   */
  public String constant(String text, boolean quoted, String column) {
    CellFormat format = types.apply(column).orElse(null);
    if (format == null) {
      if (quoted && mayBeValue(text)) {
        throw undeclared(column);
      }
      return quoted ? string(text) : number(text);
    }
    return format.type() == ColumnType.TEXT ? string(text) : literal(text, format);
  }

  /** Returns a cell as a number. Only a column that is declared text needs a cast. */
  public String asNumber(String cell, String column) {
    return isText(column) ? syntax.asNumber(cell) : cell;
  }

  /** Returns the type that a column is declared to have. */
  public Optional<ColumnType> type(Column column) {
    return Optional.ofNullable(declared(column.name()));
  }

  /**
   * Returns a cell as a reference compares it: in its plain spelling, if the types differ.
   *
   * @param row what stands before the column's name
   * @param other the type of the column that it is compared with
   */
  public String comparable(String row, Column column, Optional<ColumnType> other) {
    String cell = row + name(column.name());
    return differs(column, other) ? syntax.spelled(cell, type(column).orElseThrow()) : cell;
  }

  boolean differs(Column column, Optional<ColumnType> other) {
    return type(column).isPresent() && other.isPresent() && !type(column).equals(other);
  }

  public boolean isText(String column) {
    return declared(column) == ColumnType.TEXT;
  }

  public String number(String text) {
    BigDecimal number = new BigDecimal(text);
    return Arithmetic.isWithinLimit(number) ? number.toPlainString() : text;
  }

  /** Returns the constants after the column in "in" or a comparison, as SQL. */
  public List<String> constants(Expression test) {
    return test.operands().stream()
        .skip(1)
        .map(each -> constant(each.text(), each.is(Operation.STRING), test.operand(0).text()))
        .toList();
  }

  String test(Expression test) {
    Expression first = test.operand(0);
    return switch (test.operation()) {
      case AND, OR ->
          test.operands().stream()
              .map(each -> "(" + test(each) + ")")
              .collect(Collectors.joining(" " + test.operation().name() + " "));
      case NOT ->
          first.is(Operation.IS_NULL)
              ? value(first.operand(0)) + " IS NOT NULL"
              : "NOT (" + test(first) + ")";
      case IS_NULL -> value(first) + " IS NULL";
      case MATCHES -> syntax.matches(spelled(first), test.operand(1).text(), inert);
      case IN, BETWEEN ->
          test.is(Operation.IN) && test.comparesColumnWithConstants()
              ? value(first) + " IN (" + String.join(", ", constants(test)) + ")"
              : test(test.spelledOut());
      default ->
          side(first, test.operand(1), test.orders())
              + " "
              + Condition.Operator.valueOf(test.operation().name()).symbol().replace("!=", "<>")
              + " "
              + side(test.operand(1), first, test.orders());
    };
  }

  private String side(Expression value, Expression other, boolean orders) {
    if (value.is(Operation.COLUMN)) {
      return orders && type(other) == ColumnType.NUMBER
          ? asNumber(value(value), value.text())
          : value(value);
    }
    if (value.isConstant()
        && other.is(Operation.COLUMN)
        && !(orders && value.is(Operation.NUMBER) && isText(other.text()))) {
      return constant(value.text(), value.is(Operation.STRING), other.text());
    }
    return value.is(Operation.STRING) && !other.isConstant()
        ? literal(value.text(), CellFormats.NUMBER)
        : value(value);
  }

  private String value(Expression value) {
    String text =
        switch (value.operation()) {
          case COLUMN -> name(value.text());
          case NUMBER -> number(value.text());
          case STRING -> string(value.text());
          case NEGATE -> "(- " + operand(value.operand(0)) + ")";
          case ABS -> "ABS(" + operand(value.operand(0)) + ")";
          case LENGTH -> syntax.length(spelled(value.operand(0)));
          default -> arithmetic(value);
        };
    if (text.length() > MOST_CHARS) {
      throw new InputException("The rule's SQL would be too long. Split it into several rules.");
    }
    return text;
  }

  private String arithmetic(Expression value) {
    Expression left = value.operand(0);
    Expression right = value.operand(1);
    if (value.is(Operation.SUBTRACT) && areDates(left, right)) {
      return syntax.days(side(left, right, false), side(right, left, false));
    }
    // As integers they could overflow unnoticed, and a quotient would be cut.
    boolean mayBeInteger = !left.computes() || left.is(Operation.ABS) || left.is(Operation.NEGATE);
    String first = "(" + operand(left) + (mayBeInteger ? " * 1.0" : "");
    return switch (value.operation()) {
      case ADD -> first + " + " + operand(right) + ")";
      case SUBTRACT -> first + " - " + operand(right) + ")";
      case MULTIPLY -> first + " * " + operand(right) + ")";
      default -> first + " / NULLIF(" + operand(right) + ", 0))";
    };
  }

  private boolean areDates(Expression one, Expression other) {
    List<Expression> columns =
        Stream.of(one, other).filter(each -> each.is(Operation.COLUMN)).toList();
    if (columns.isEmpty() || type(one) == ColumnType.NUMBER || type(other) == ColumnType.NUMBER) {
      return false;
    }
    return columns.stream()
            .map(this::type)
            .filter(Objects::nonNull)
            .findFirst()
            .orElseThrow(() -> undeclared(columns.get(0).text()))
        == ColumnType.DATE;
  }

  private String operand(Expression value) {
    if (value.is(Operation.COLUMN) && type(value) == ColumnType.DATE) {
      throw new InputException(
          "Column %s is of type date. Compute with numbers, or take one date from another."
              .formatted(Messages.quoted(value.text())));
    }
    return value.is(Operation.STRING)
        ? literal(value.text(), CellFormats.NUMBER)
        : value.is(Operation.COLUMN) ? asNumber(value(value), value.text()) : value(value);
  }

  private String spelled(Expression value) {
    ColumnType type = type(value);
    if (type == null) {
      throw undeclared(value.text());
    }
    return syntax.spelled(value(value), type);
  }

  private @Nullable ColumnType type(Expression value) {
    return value.is(Operation.COLUMN)
        ? declared(value.text())
        : value.is(Operation.STRING) ? ColumnType.TEXT : ColumnType.NUMBER;
  }

  private @Nullable ColumnType declared(String column) {
    return types.apply(column).map(CellFormat::type).orElse(null);
  }

  private String string(String text) {
    return inert.apply(syntax.string(text));
  }

  private String literal(String text, CellFormat format) {
    String type = OptionText.of(format.type());
    String plain =
        plain(text, CellFormats.named(type))
            .or(() -> plain(text, format))
            .filter(each -> !each.endsWith("nfinity"))
            .orElseThrow(
                () ->
                    new InputException(
                        "%s is no finite %s. Correct the constant."
                            .formatted(Messages.cell(text), type)));
    if (format.type() == ColumnType.NUMBER) {
      return number(plain);
    }
    if (format.equals(CellFormats.TIME)) {
      return "TIME '"
          + (plain.contains("T") ? plain.substring(plain.indexOf('T') + 1) : "00:00:00")
          + "'";
    }
    return (plain.contains("T") ? "TIMESTAMP '" : "DATE '") + plain.replace('T', ' ') + "'";
  }

  private static Optional<String> plain(String text, CellFormat format) {
    byte[] bytes = text.getBytes(UTF_8);
    KeyBuffer key = new KeyBuffer();
    return format.read(bytes, 0, bytes.length, key)
        ? Optional.of(CellFormats.show(format.type(), Arrays.copyOf(key.bytes(), key.length())))
        : Optional.empty();
  }

  private static boolean mayBeValue(String text) {
    return text.chars().anyMatch(Character::isDigit) && MAY_BE_VALUE.matcher(text).lookingAt();
  }

  private static InputException undeclared(String column) {
    return new InputException(
        "The SQL depends on the type of %1$s. Add a line 'set column-type %1$s TYPE', with number, date or text."
            .formatted(Column.named(column)));
  }
}
