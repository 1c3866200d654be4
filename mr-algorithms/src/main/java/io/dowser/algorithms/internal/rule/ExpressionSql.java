package io.dowser.algorithms.internal.rule;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.InputException;
import io.dowser.algorithms.Column;
import io.dowser.algorithms.Condition;
import io.dowser.algorithms.internal.OptionText;
import io.dowser.algorithms.internal.rule.ArithmeticSql.Fraction;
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
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes conditions and constants as SQL. Where that depends on a type which is not declared, it
 * throws an {@link InputException} that asks for the declaration. Where no SQL will do, it throws
 * an {@link UnexportableException}.
 *
 * @param types gives the type that a column is declared to have
 */
public record ExpressionSql(SqlSyntax syntax, Function<String, Optional<CellFormat>> types) {
  private static final Pattern TRUTH_WORD = Pattern.compile("(?i)'(true|false|yes|no)'");

  /** The start of text that a column of numbers or dates may read as one of its values. */
  private static final Pattern MAY_BE_VALUE =
      Pattern.compile(
          "(?i)\\P{L}|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|mon|tue|wed|thu|fri|sat|sun");

  String name(String name) {
    return syntax.identifier(name);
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
      return quoted ? syntax.string(text) : number(text);
    }
    return format.type() == ColumnType.TEXT ? syntax.string(text) : literal(text, format);
  }

  /**
   * Returns a cell and then constants, all SQL, in forms that compare as they do in {@code check},
   * whatever SQL type the column has: booleans too, or floats if there is one constant.
   */
  public List<String> comparands(String cell, String column, List<String> constants) {
    CellFormat format = types.apply(column).orElse(null);
    boolean ignoresCase = format == null || CellFormats.ignoresCase(format);
    long words = constants.stream().filter(TRUTH_WORD.asMatchPredicate()).count();
    if (ignoresCase && words == constants.size()) {
      return Stream.concat(
              Stream.of("LOWER(" + syntax.text(cell) + ")"),
              constants.stream().map(word -> word.toLowerCase(Locale.ROOT)))
          .toList();
    }
    if (constants.size() == 1 && syntax.misleadsFloats(constants.get(0))) {
      BigDecimal number = new BigDecimal(constants.get(0));
      int whole = Math.max(0, number.precision() - number.scale());
      return syntax.comparable(cell, constants.get(0), Math.max(0, 36 - whole));
    }
    boolean mayBeBoolean = words > 0 || (format != null && ignoresCase);
    return Stream.concat(
            Stream.of(mayBeBoolean ? syntax.spelled(cell, ColumnType.TEXT) : cell),
            constants.stream())
        .toList();
  }

  /** Tells whether the column of a test can be compared with its constants as both stand. */
  public boolean comparesAsItStands(Expression test) {
    String cell = value(test.operand(0));
    return constants(test).stream()
        .allMatch(
            each -> comparands(cell, test.operand(0).text(), List.of(each)).get(0).equals(cell));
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
    for (Expression operand : test.operands()) {
      if (operand.is(Operation.RAW)) {
        throw noCounterpart(operand);
      }
    }
    Expression first = test.operand(0);
    return switch (test.operation()) {
      case AND, OR ->
          test.operands().stream()
              .map(each -> "(" + test(each) + ")")
              .collect(Collectors.joining(" " + test.operation().name() + " "));
      case NOT ->
          first.is(Operation.IS_NULL)
              ? nullable(first.operand(0)) + " IS NOT NULL"
              : "NOT (" + test(first) + ")";
      case IS_NULL -> nullable(first) + " IS NULL";
      case MATCHES -> syntax.matches(spelled(first), test.operand(1).text());
      case IN, BETWEEN -> {
        if (test.is(Operation.BETWEEN)
            || !test.comparesColumnWithConstants()
            || constants(test).stream().anyMatch(syntax::misleadsFloats)) {
          yield test(test.spelledOut());
        }
        List<String> all = comparands(value(first), first.text(), constants(test));
        yield all.get(0) + " IN (" + String.join(", ", all.subList(1, all.size())) + ")";
      }
      case EQUAL, UNEQUAL, LESS, AT_MOST, GREATER, AT_LEAST ->
          SqlSyntax.bounded(
              String.join(
                  " "
                      + Condition.Operator.valueOf(test.operation().name())
                          .symbol()
                          .replace("!=", "<>")
                      + " ",
                  sides(first, test.operand(1), test.orders())));
      default -> throw noCounterpart(test);
    };
  }

  private String nullable(Expression value) {
    if (!value.computes() || !syntax.hasShortDecimals()) {
      return value(value);
    }
    ArithmeticSql exact = new ArithmeticSql(syntax);
    return exact.sign(fraction(value, exact));
  }

  private List<String> sides(Expression one, Expression other, boolean orders) {
    if (syntax.hasShortDecimals() && (one.computes() || other.computes())) {
      ArithmeticSql exact = new ArithmeticSql(syntax);
      return List.of(
          exact.sign(exact.sum(fraction(one, exact), " - ", fraction(other, exact))), "0");
    }
    if (one.isConstant() && other.is(Operation.COLUMN)) {
      List<String> mirrored = sides(other, one, orders);
      return List.of(mirrored.get(1), mirrored.get(0));
    }
    String left = side(one, other, orders);
    String right = side(other, one, orders);
    if (one.is(Operation.COLUMN) && other.isConstant()) {
      return comparands(left, one.text(), List.of(right));
    }
    boolean areNumbers =
        one.is(Operation.COLUMN)
            && other.is(Operation.COLUMN)
            && (type(one) == ColumnType.NUMBER || type(other) == ColumnType.NUMBER);
    return areNumbers ? syntax.comparable(left, right, 18, 0) : List.of(left, right);
  }

  private String side(Expression value, Expression other, boolean orders) {
    if (value.is(Operation.COLUMN) && other.computes()) {
      return operand(value);
    }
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

  /** Returns the same with other types. */
  ExpressionSql with(Function<String, Optional<CellFormat>> others) {
    return new ExpressionSql(syntax, others);
  }

  /** Returns a value's declared format, or the plain one of a value that is no column. */
  Optional<CellFormat> format(Expression value) {
    return value.is(Operation.COLUMN)
        ? types.apply(value.text())
        : Optional.ofNullable(type(value)).map(CellFormats::plain);
  }

  /** Returns a number in a form that the engine aggregates as {@code check} does. */
  ArithmeticSql.Decimal decimal(Expression value) {
    ArithmeticSql exact = new ArithmeticSql(syntax);
    return syntax.hasShortDecimals()
        ? exact.decimal(fraction(value, exact))
        : new ArithmeticSql.Decimal(operand(value), true);
  }

  String value(Expression value) {
    return SqlSyntax.bounded(
        switch (value.operation()) {
          case COLUMN -> name(value.text());
          case NUMBER -> number(value.text());
          case STRING -> syntax.string(value.text());
          case NEGATE -> "(- " + operand(value.operand(0)) + ")";
          case ABS -> "ABS(" + operand(value.operand(0)) + ")";
          case LENGTH -> syntax.length(spelled(value.operand(0)));
          case DIVIDE -> syntax.quotient(operand(value.operand(0)), operand(value.operand(1)));
          case ADD, SUBTRACT, MULTIPLY ->
              seconds(value)
                  .map(seconds -> syntax.quotient(seconds, "86400.0"))
                  .orElseGet(
                      () ->
                          "(%s%s%s)"
                              .formatted(
                                  operand(value.operand(0)),
                                  sign(value),
                                  operand(value.operand(1))));
          default -> throw noCounterpart(value);
        });
  }

  private Fraction fraction(Expression value, ArithmeticSql exact) {
    IntFunction<Fraction> operand = index -> exact.operand(fraction(value.operand(index), exact));
    return switch (value.operation()) {
      case COLUMN -> exact.column(numeric(value));
      case NUMBER, STRING -> exact.number(new BigDecimal(numeric(value)));
      case LENGTH -> exact.bounded(value(value), 10, 0);
      case NEGATE, ABS ->
          exact.apply(value.is(Operation.ABS) ? "ABS" : " -", fraction(value.operand(0), exact));
      case MULTIPLY -> exact.product(operand.apply(0), operand.apply(1));
      case DIVIDE ->
          reciprocal(value.operand(1))
              .map(factor -> exact.product(operand.apply(0), exact.number(factor)))
              .orElseGet(() -> exact.quotient(operand.apply(0), operand.apply(1)));
      case ADD, SUBTRACT ->
          seconds(value)
              .map(exact::days)
              .orElseGet(() -> exact.sum(operand.apply(0), sign(value), operand.apply(1)));
      default -> throw noCounterpart(value);
    };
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

  private static String sign(Expression value) {
    return value.is(Operation.ADD) ? " + " : value.is(Operation.SUBTRACT) ? " - " : " * ";
  }

  /** Returns the seconds between two dates, if a value is their difference. */
  private Optional<String> seconds(Expression value) {
    Expression later = value.operand(0);
    Expression earlier = value.operand(1);
    if (!value.is(Operation.SUBTRACT) || !areDates(later, earlier)) {
      return Optional.empty();
    }
    if (isTime(later) || isTime(earlier)) {
      syntax.requireTimes();
    }
    return Optional.of(
        "(%s - %s)"
            .formatted(
                syntax.seconds(side(later, earlier, false)),
                syntax.seconds(side(earlier, later, false))));
  }

  private boolean isTime(Expression value) {
    return value.is(Operation.COLUMN)
        && types.apply(value.text()).equals(Optional.of(CellFormats.TIME));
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
    return value.computes()
        ? value(value)
        : syntax.widened(
            value.is(Operation.COLUMN) ? asNumber(numeric(value), value.text()) : numeric(value));
  }

  private String numeric(Expression value) {
    if (value.is(Operation.COLUMN) && type(value) == ColumnType.DATE) {
      throw new InputException(
          "Column %s is of type date. Compute with numbers, or take one date from another."
              .formatted(Messages.quoted(value.text())));
    }
    return value.is(Operation.STRING) ? literal(value.text(), CellFormats.NUMBER) : value(value);
  }

  private String spelled(Expression value) {
    ColumnType type = type(value);
    if (type == null) {
      throw undeclared(value.text());
    }
    if (isTime(value) || (value.computes() && syntax.hasShortDecimals())) {
      throw new UnexportableException(
          "This engine does not spell a time of day or a computed number as Dowser does.");
    }
    return syntax.spelled(value(value), type);
  }

  @Nullable ColumnType type(Expression value) {
    return value.is(Operation.COLUMN)
        ? declared(value.text())
        : value.is(Operation.STRING) ? ColumnType.TEXT : ColumnType.NUMBER;
  }

  private @Nullable ColumnType declared(String column) {
    return types.apply(column).map(CellFormat::type).orElse(null);
  }

  private String literal(String text, CellFormat format) {
    String type = OptionText.of(format.type());
    String plain =
        plain(text, CellFormats.named(type), format)
            .or(() -> plain(text, format, format))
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
      syntax.requireTimes();
    }
    return syntax.dateLiteral(plain);
  }

  private static Optional<String> plain(String text, CellFormat format, CellFormat shown) {
    byte[] bytes = text.getBytes(UTF_8);
    KeyBuffer key = new KeyBuffer();
    return format.read(bytes, 0, bytes.length, key)
        ? Optional.of(shown.show(Arrays.copyOf(key.bytes(), key.length())))
        : Optional.empty();
  }

  private static boolean mayBeValue(String text) {
    return text.chars().anyMatch(Character::isDigit) && MAY_BE_VALUE.matcher(text).lookingAt();
  }

  private static UnexportableException noCounterpart(Expression part) {
    return new UnexportableException(
        "SQL has no counterpart of " + OptionText.of(part.operation()) + "().");
  }

  private static InputException undeclared(String column) {
    return new InputException(
        "The SQL depends on the type of %1$s. Add a line 'set column-type %1$s TYPE', with number, date or text."
            .formatted(Column.named(column)));
  }
}
