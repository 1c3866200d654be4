package io.dowser.algorithms.internal.search;

import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.avro.internal.Answer;
import io.dowser.kernel.internal.Numbers;
import java.math.BigDecimal;

/**
 * What --max-error allows.
 *
 * @param base what violations are a share of: the rows, or the ordered pairs of rows
 * @param violations the most violations whose share is at most the error
 */
public record Tolerance(long base, long violations, boolean isExact) {
  public static Tolerance ofRows(Settings settings, long rows) {
    return of(settings, rows);
  }

  public static Tolerance ofPairs(Settings settings, long rows) {
    return of(settings, Numbers.saturatedSum(Numbers.pairs(rows), Numbers.pairs(rows)));
  }

  /** Returns an answer whose rules carry their error, unless they are exact. */
  public Answer apply(Answer answer) {
    answer.setErrorBase(isExact ? 0 : Math.max(1, base));
    return answer;
  }

  private static Tolerance of(Settings settings, long base) {
    BigDecimal error = settings.get(Option.MAX_ERROR);
    return new Tolerance(
        base, error.multiply(BigDecimal.valueOf(base)).longValue(), error.signum() == 0);
  }
}
