package io.dowser.algorithms.internal.discovery;

/**
 * Nanoseconds on one core, fitted to the benchmark tables. The planner prices whole plans with
 * them, and HyFD its next phase. They need only put the choices in the right order.
 */
public final class UnitCosts {
  private static final double PAIR = 1.5;
  private static final double PAIR_BIT = 0.17;
  private static final double ROW_IN_MEMORY = 6;
  private static final double ROW_SHUFFLED = 150;

  private UnitCosts() {}

  /** Returns the cost of one pair's evidence, which has the given number of bits. */
  public static double comparingPair(double bits) {
    return PAIR + PAIR_BIT * bits;
  }

  /** Returns the cost of grouping one row by one set of columns. */
  public static double groupingRow(boolean smallMemory) {
    return smallMemory ? ROW_SHUFFLED : ROW_IN_MEMORY;
  }
}
