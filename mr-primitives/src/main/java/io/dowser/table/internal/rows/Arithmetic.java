package io.dowser.table.internal.rows;

import io.dowser.avro.internal.Operation;
import io.dowser.table.internal.values.KeyValues;
import java.math.BigDecimal;
import java.math.MathContext;
import org.jspecify.annotations.Nullable;

/** Exact arithmetic on the values of {@link KeyValues}. A result of null is unknown. */
public final class Arithmetic {
  /**
   * The most digits before the point, and after it, in a number that is computed or computed with.
   */
  public static final int MOST_DIGITS = 1000;

  private static final long SECONDS_PER_DAY = 86_400;
  private static final int LONG_DIGITS = 18;

  /** A number has more digits than the limit. */
  static final class TooManyDigits extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private Arithmetic() {}

  static @Nullable Object apply(Operation operation, Object one, Object other) {
    if (!(one instanceof BigDecimal left && other instanceof BigDecimal right)) {
      return withInfinity(
          operation, KeyValues.signOrInfinity(one), KeyValues.signOrInfinity(other));
    }
    // The sum of 1e999999999 and 1 would take minutes, so the operands are checked first.
    checked(left);
    checked(right);
    return switch (operation) {
      case ADD -> checked(left.add(right));
      case SUBTRACT -> checked(left.subtract(right));
      case MULTIPLY -> checked(left.multiply(right));
      case DIVIDE ->
          right.signum() == 0 ? null : checked(left.divide(right, MathContext.DECIMAL128));
      default -> days(left.subtract(right));
    };
  }

  static Object negate(Object number) {
    return number instanceof BigDecimal finite ? finite.negate() : Double.valueOf(-(Double) number);
  }

  static Object checked(Object value) {
    if (value instanceof BigDecimal number && !isWithinLimit(number)) {
      throw new TooManyDigits();
    }
    return value;
  }

  public static boolean isWithinLimit(BigDecimal number) {
    return number.scale() <= MOST_DIGITS
        && (long) number.precision() - number.scale() <= MOST_DIGITS;
  }

  private static BigDecimal days(BigDecimal seconds) {
    boolean whole =
        seconds.scale() == 0
            && seconds.precision() <= LONG_DIGITS
            && seconds.longValue() % SECONDS_PER_DAY == 0;
    return whole
        ? BigDecimal.valueOf(seconds.longValue() / SECONDS_PER_DAY)
        : seconds.divide(BigDecimal.valueOf(SECONDS_PER_DAY), MathContext.DECIMAL128);
  }

  private static @Nullable Object withInfinity(Operation operation, double left, double right) {
    double result =
        switch (operation) {
          case ADD -> left + right;
          case MULTIPLY -> left * right;
          case DIVIDE -> right == 0 ? Double.NaN : left / right;
          default -> left - right;
        };
    if (Double.isInfinite(result)) {
      return result;
    }
    return Double.isNaN(result) ? null : BigDecimal.ZERO;
  }
}
