package io.dowser.scan.internal.expression;

import io.dowser.avro.internal.Operation;

/** Says what each aggregate needs. */
public final class Aggregates {
  private Aggregates() {}

  public static boolean isAggregate(Operation operation) {
    return operation.compareTo(Operation.COUNT) >= 0
        && operation.compareTo(Operation.SUBQUERY) <= 0;
  }

  /** Tells whether it adds numbers up. */
  public static boolean adds(Operation operation) {
    return operation == Operation.SUM
        || operation == Operation.AVG
        || operation == Operation.STDDEV;
  }

  /** Tells whether it needs every distinct value, and not only a running total. */
  public static boolean needsValues(Operation operation) {
    return operation == Operation.COUNT_DISTINCT || operation == Operation.QUANTILE;
  }
}
