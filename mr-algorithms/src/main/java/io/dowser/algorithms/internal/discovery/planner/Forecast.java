package io.dowser.algorithms.internal.discovery.planner;

import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.internal.discovery.RuleSpace;
import io.dowser.kernel.internal.Numbers;
import io.dowser.primitives.cover.CoverProblem;
import io.dowser.primitives.evidence.EvidenceSets;
import io.dowser.table.Table;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;

/**
 * How many rules a search can expect, and how long they are.
 *
 * @param source where the figures come from, in words
 */
record Forecast(double rules, double size, String source) {
  /** One in n of a cover's top branches is searched, and stands for the others. */
  private static final int STRIDE = 16;

  /**
   * The search stops after this many rules, or so much work, since the planner must cost little.
   */
  private static final int MOST_RULES = 5000;

  private static final long MOST_WORK = 1L << 26;

  /**
   * Guesses from the columns' statistics. Left sides grow until columns of middling selectivity
   * leave no two rows alike, and about as many hold as there are column sets of that size.
   */
  static Forecast fromStatistics(Table table, Settings settings) {
    double[] bits =
        Arrays.stream(table.mostSelectiveFirst(column -> !table.isConstant(column)))
            .mapToDouble(
                column ->
                    Math.log(
                        (double) Numbers.pairs(table.rows())
                            / (double) Math.max(1, table.agreeingPairs(column))))
            .toArray();
    int columns = Math.max(1, bits.length);
    double needed = Math.log((double) Math.max(2, Numbers.pairs(table.rows())));
    double size =
        Math.min(
            Math.min(columns / 2.0, settings.get(Option.MAX_SIZE)),
            needed / Math.max(0.1, Arrays.stream(bits).average().orElse(1)));
    double perSide =
        switch (settings.command()) {
          case UCC -> 0.1;
          case FD -> 1;
          default -> columns / 4.0;
        };
    double rules =
        Math.min(settings.get(Option.MAX_RESULTS), perSide * sets(columns, (int) Math.ceil(size)));
    return new Forecast(Math.max(1, rules), size, "the columns' statistics");
  }

  /** Counts some of the rules that a sample's evidence allows. A short table has about those. */
  static Forecast fromSample(RuleSpace space, EvidenceSets evidence) {
    CoverProblem problem = CoverProblem.of(space.coverRequest(), evidence);
    int step = Math.max(1, problem.targets() / STRIDE);
    IntSummaryStatistics sizes = new IntSummaryStatistics();
    AtomicLong branch = new AtomicLong();
    AtomicLong work = new AtomicLong();
    int searched = 0;
    try {
      for (int target = 0; target < problem.targets(); target += step) {
        searched++;
        problem
            .search(target)
            .run(
                () -> branch.getAndIncrement() % STRIDE == 0,
                (index, elements, size, violations) -> {
                  sizes.accept(size);
                  stopIf(sizes.getCount() >= MOST_RULES);
                },
                cells -> stopIf(work.addAndGet(cells) >= MOST_WORK));
      }
    } catch (CancellationException enough) {
      return new Forecast(
          scaled(sizes, problem, searched), sizes.getAverage(), "the start of a sample's cover");
    }
    return new Forecast(scaled(sizes, problem, searched), sizes.getAverage(), "a sample's cover");
  }

  /** Returns the number of sets of exactly n columns. */
  static double sets(int columns, int size) {
    double sets = 1;
    for (int i = 0; i < size; i++) {
      sets *= (double) Math.max(0, columns - i) / (i + 1);
    }
    return Math.min(sets, 1e18);
  }

  private static double scaled(IntSummaryStatistics sizes, CoverProblem problem, int searched) {
    return Math.max(
        1, (double) sizes.getCount() * STRIDE * problem.targets() / Math.max(1, searched));
  }

  private static void stopIf(boolean enough) {
    if (enough) {
      throw new CancellationException();
    }
  }
}
