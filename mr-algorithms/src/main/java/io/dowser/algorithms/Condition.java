package io.dowser.algorithms;

import io.dowser.internal.Messages;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One predicate of a denial constraint, such as {@code t.SAL <= s.SAL}. */
public record Condition(Operand left, Operator operator, Operand right) {
  /** One side of a predicate. Its {@code toString} is its text form. */
  public interface Operand {}

  /** One of the two rows of a pair. */
  public enum Row {
    T,
    S
  }

  /** The cell of one of the two rows in a column. */
  public record RowCell(Row row, Column column) implements Operand {
    @Override
    public String toString() {
      return (row == Row.T ? "t." : "s.") + column;
    }
  }

  /**
   * A value, which is read as a cell of the column that it is compared with.
   *
   * @param text the value, or null for null
   * @param quoted false for a bare number, against which a text column is ordered as numbers
   */
  public record Constant(@Nullable String text, boolean quoted) implements Operand {
    private static final Pattern NUMBER =
        Pattern.compile("-?(0|[1-9][0-9]*)(\\.[0-9]+)?([eE][+-]?[0-9]+)?");

    /** Makes a constant that is bare if it is a number as JSON writes them. */
    public Constant(@Nullable String text) {
      this(text, text != null && !NUMBER.matcher(text).matches());
    }

    /** Returns null, a bare number, or a JSON string. */
    @Override
    public String toString() {
      return text == null ? "null" : quoted ? Messages.quoted(text) : text;
    }
  }

  /** How the two sides compare. */
  public enum Operator {
    EQUAL("="),
    UNEQUAL("!="),
    LESS("<"),
    AT_MOST("<="),
    GREATER(">"),
    AT_LEAST(">=");

    private final String symbol;

    Operator(String symbol) {
      this.symbol = symbol;
    }

    public String symbol() {
      return symbol;
    }

    /** Tells whether it asks which side is less, and not only whether they are equal. */
    public boolean orders() {
      return this != EQUAL && this != UNEQUAL;
    }
  }

  @Override
  public String toString() {
    return left + " " + operator.symbol() + " " + right;
  }
}
