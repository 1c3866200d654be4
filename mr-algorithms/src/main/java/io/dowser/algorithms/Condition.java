package io.dowser.algorithms;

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
  }

  @Override
  public String toString() {
    return left + " " + operator.symbol() + " " + right;
  }
}
