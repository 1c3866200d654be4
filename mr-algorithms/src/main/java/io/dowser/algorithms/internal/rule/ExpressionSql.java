package io.dowser.algorithms.internal.rule;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.InputException;
import io.dowser.algorithms.Column;
import io.dowser.algorithms.internal.OptionText;
import io.dowser.algorithms.internal.rule.expression.Expression;
import io.dowser.algorithms.internal.rule.expression.Parameters;
import io.dowser.algorithms.internal.rule.expression.RowCondition;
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
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes columns and constants as SQL. Where that depends on a type which is not declared, it
 * throws an {@link InputException} that asks for the declaration. Where no SQL will do, it throws
 * an {@link UnexportableException}.
 *
 * @param types gives the type that a column is declared to have
 */
public record ExpressionSql(
    SqlSyntax syntax, Function<String, Optional<CellFormat>> types, Parameters parameters) {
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
    boolean ignoresCase = ignoresCase(column);
    long words = constants.stream().filter(TRUTH_WORD.asMatchPredicate()).count();
    if (ignoresCase && words == constants.size()) {
      return Stream.concat(
              Stream.of(folded(cell)),
              constants.stream().map(word -> word.toLowerCase(Locale.ROOT)))
          .toList();
    }
    if (constants.size() == 1 && syntax.misleadsFloats(constants.get(0))) {
      BigDecimal number = new BigDecimal(constants.get(0));
      int whole = Math.max(0, number.precision() - number.scale());
      return syntax.comparable(cell, constants.get(0), Math.max(0, 36 - whole));
    }
    boolean mayBeBoolean = words > 0 || (declared(column) != null && ignoresCase);
    return Stream.concat(
            Stream.of(mayBeBoolean ? syntax.spelled(cell, ColumnType.TEXT) : cell),
            constants.stream())
        .toList();
  }

  /** Tells whether the column of a test can be compared with its constants as both stand. */
  public boolean comparesAsItStands(Expression test) {
    String cell = name(test.operand(0).text());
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
        .map(each -> constant(each.text(), !each.is(Operation.NUMBER), test.operand(0).text()))
        .toList();
  }

  /** Returns the same with other types. */
  ExpressionSql with(Function<String, Optional<CellFormat>> others) {
    return new ExpressionSql(syntax, others, parameters);
  }

  /** Returns a value's declared format, or the plain one of a value that is no column. */
  Optional<CellFormat> format(Expression value) {
    return value.is(Operation.COLUMN)
        ? types.apply(value.text())
        : Optional.ofNullable(type(value)).map(CellFormats::plain);
  }

  boolean isTime(Expression value) {
    return value.is(Operation.COLUMN)
        && types.apply(value.text()).equals(Optional.of(CellFormats.TIME));
  }

  /** With no table at hand, a word such as true is a column if its own type is declared. */
  Expression resolve(RowCondition condition) {
    return parameters
        .resolve(condition, word -> declared(word) != null && declared("") == null)
        .root();
  }

  /** Tells whether some values are only words such as 'TRUE', and columns that may be booleans. */
  boolean areTruths(List<Expression> values) {
    Map<Boolean, List<Expression>> byKind =
        values.stream()
            .filter(each -> !each.is(Operation.NULL))
            .collect(Collectors.partitioningBy(Expression::isConstant));
    return byKind.values().stream().noneMatch(List::isEmpty)
        && byKind.values().stream()
            .flatMap(List::stream)
            .allMatch(
                each ->
                    each.isConstant()
                        ? TRUTH_WORD.matcher("'" + each.text() + "'").matches()
                        : each.is(Operation.COLUMN) && ignoresCase(each.text()));
  }

  String folded(String cell) {
    return "LOWER(" + syntax.text(cell) + ")";
  }

  private boolean ignoresCase(String column) {
    return types.apply(column).map(CellFormats::ignoresCase).orElse(true);
  }

  /** Returns a value's type, unless that is the type of columns which are not declared. */
  @Nullable ColumnType type(Expression value) {
    if (!value.is(Operation.CASE)) {
      return value.is(Operation.COLUMN) ? declared(value.text()) : value.type();
    }
    List<ColumnType> typed = typed(value).map(this::type).toList();
    return Stream.concat(
            typed.stream().filter(Objects::nonNull),
            value.outcomes().filter(each -> each.is(Operation.NUMBER)).map(Expression::type))
        .findFirst()
        .orElse(typed.isEmpty() ? ColumnType.TEXT : null);
  }

  /** Returns the outcomes of a value that have a type of their own, as no constant has. */
  static Stream<Expression> typed(Expression value) {
    return value.outcomes().filter(each -> !each.isConstant() && !each.is(Operation.NULL));
  }

  private @Nullable ColumnType declared(String column) {
    return types.apply(column).map(CellFormat::type).orElse(null);
  }

  String literal(String text, CellFormat format) {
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

  static InputException undeclared(String column) {
    return new InputException(
        "The SQL depends on the type of %1$s. Add a line 'set column-type %1$s TYPE', with number, date or text."
            .formatted(Column.named(column)));
  }
}
