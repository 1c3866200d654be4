package io.dowser.table.internal.rows;

import io.dowser.internal.Messages;

/** A rule met a number past the limit. It is the input's fault, so no task is tried again. */
final class RowFault extends RuntimeException {
  private static final long serialVersionUID = 1;

  private RowFault(String place, Throwable cause) {
    super(
        "%s computes with a number that has more than %s before or after its point. Correct the cell, or the rule."
            .formatted(place, Messages.count(Arithmetic.MOST_DIGITS, "digit")),
        cause);
  }

  /** Tests a row for the rule at a place. */
  static int test(Evaluator.Test test, int row, String place) {
    try {
      return test.truth(row);
    } catch (Arithmetic.TooManyDigits e) {
      throw new RowFault(place, e);
    }
  }
}
