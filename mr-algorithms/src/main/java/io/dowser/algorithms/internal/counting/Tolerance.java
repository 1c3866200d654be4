package io.dowser.algorithms.internal.counting;

import io.dowser.RunException;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.internal.rule.Measurement;
import io.dowser.algorithms.internal.rule.Rule;
import io.dowser.avro.internal.Answer;
import io.dowser.internal.Messages;
import io.dowser.kernel.internal.Numbers;
import java.math.BigDecimal;

/**
 * What --max-error allows.
 *
 * @param base what violations are a share of: the rows, or the ordered pairs of rows
 * @param violations the most violations whose share is at most the error
 */
public record Tolerance(long base, long violations, boolean isExact) {
  /** The greatest n for which n (n - 1) is below 2^63. */
  private static final long MOST_ROWS_FOR_PAIRS = 3_037_000_500L;

  public static Tolerance ofRows(Settings settings, long rows) {
    return of(settings.get(Option.MAX_ERROR), rows);
  }

  public static Tolerance ofPairs(Settings settings, long rows) {
    return of(settings.get(Option.MAX_ERROR), orderedPairs(rows));
  }

  /** Returns what a rule may have on some rows. */
  public static Tolerance of(Rule rule, Settings settings, long rows) {
    Measurement measurement = rule.measurement();
    BigDecimal usual =
        measurement.takesMaxError() ? settings.get(Option.MAX_ERROR) : BigDecimal.ZERO;
    return of(
        rule.allowance().orElse(usual), measurement.countsPairs() ? orderedPairs(rows) : rows);
  }

  private static long orderedPairs(long rows) {
    return Numbers.saturatedSum(Numbers.pairs(rows), Numbers.pairs(rows));
  }

  /** Refuses a table whose ordered pairs cannot be counted in a long. */
  public static void checkPairsCanBeCounted(long rows) {
    if (rows > MOST_ROWS_FOR_PAIRS) {
      throw new RunException(
          "The table has %s, and pairs of rows are counted only up to %s. Take it in parts; keys, FDs and exact discovery have no such limit."
              .formatted(Messages.count(rows, "row"), Messages.digits(MOST_ROWS_FOR_PAIRS)));
    }
  }

  /** Returns an answer whose rules carry their error, unless they are exact. */
  public Answer apply(Answer answer) {
    answer.setErrorBase(isExact ? 0 : Math.max(1, base));
    return answer;
  }

  /** Returns what an error allows of some rows or pairs. */
  public static Tolerance of(BigDecimal error, long base) {
    return new Tolerance(
        base,
        error.multiply(BigDecimal.valueOf(Math.max(1, base))).longValue(),
        error.signum() == 0);
  }
}
