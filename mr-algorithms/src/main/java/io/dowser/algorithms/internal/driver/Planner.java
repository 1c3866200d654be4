package io.dowser.algorithms.internal.driver;

import io.dowser.RunException;
import io.dowser.algorithms.Algorithm;
import io.dowser.algorithms.Command;
import io.dowser.algorithms.LogicalPlan;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.internal.Pairings;
import io.dowser.algorithms.internal.hybrid.HybridPlan;
import io.dowser.algorithms.internal.hybrid.HydraPlan;
import io.dowser.algorithms.internal.lattice.ApproximatePlan;
import io.dowser.algorithms.internal.lattice.LatticePlan;
import io.dowser.algorithms.internal.pairs.PairsPlan;
import io.dowser.algorithms.internal.pivot.PivotPlan;
import io.dowser.algorithms.internal.plan.Plan;
import io.dowser.algorithms.internal.plan.Step;
import io.dowser.algorithms.internal.search.Covers;
import io.dowser.algorithms.internal.search.CrossColumnPlan;
import io.dowser.algorithms.internal.search.DenialSpace;
import io.dowser.algorithms.internal.search.Primitives;
import io.dowser.algorithms.internal.search.SearchSpace;
import io.dowser.kernel.RowMatrix;
import io.dowser.kernel.internal.Numbers;
import io.dowser.table.Table;
import java.util.List;
import java.util.stream.Stream;

/** Chooses how a run searches, and makes its plan. */
public final class Planner {
  /** The share of a task's heap that a loaded table may take. Classes and trees need the rest. */
  private static final double TABLE_SHARE = 0.4;

  /**
   * Comparing all pairs is quicker than Hydra up to so many a worker, times the columns squared.
   */
  private static final double FASTDC_PAIRS = 1e7;

  private Planner() {}

  /** Returns the names of all stages that an algorithm's plans can run after encoding. */
  public static List<String> stages(Algorithm algorithm) {
    List<String> aligning = CrossColumnPlan.STAGES;
    return switch (algorithm) {
      case AUTO -> List.of();
      case PIVOT -> PivotPlan.STAGES;
      case TANE -> List.of(Primitives.CLASSES, LatticePlan.LABELS, ApproximatePlan.DELETIONS);
      case FASTOD -> List.of(Primitives.CLASSES, LatticePlan.LABELS, LatticePlan.ORDERS);
      case FASTFDS ->
          List.of(Primitives.CLASSES, PairsPlan.EVIDENCE, PairsPlan.SORT, Covers.SET_COVER);
      case HYFD, HYUCC -> HybridPlan.STAGES;
      case FASTDC ->
          Stream.concat(
                  aligning.stream(),
                  Stream.of(PairsPlan.EVIDENCE, PairsPlan.SORT, Covers.SET_COVER))
              .toList();
      case HYDRA -> Stream.concat(aligning.stream(), HydraPlan.STAGES.stream()).toList();
    };
  }

  static Plan plan(Algorithm algorithm, Table table, Settings settings) {
    LogicalPlan logical = settings.get(Option.PLAN);
    if (settings.command() == Command.DC) {
      return DenialSpace.searchedBy(
          table,
          settings,
          space ->
              algorithm == Algorithm.HYDRA
                  ? new HydraPlan(space, logical)
                  : new PairsPlan(space, logical));
    }
    return new SearchSpace(table, settings)
        .searchedBy(
            space ->
                switch (algorithm) {
                  case TANE, FASTOD ->
                      Pairings.isApproximate(settings)
                          ? new ApproximatePlan(space)
                          : new LatticePlan(space, logical);
                  case FASTFDS -> new PairsPlan(space, logical);
                  case HYFD, HYUCC -> new HybridPlan(space, logical);
                  default -> new PivotPlan(space);
                });
  }

  static Algorithm algorithm(Table table, Step step) {
    if (step.settings().get(Option.ALGORITHM) != Algorithm.AUTO) {
      return step.settings().get(Option.ALGORITHM);
    }
    List<Algorithm> suitable = Pairings.suitable(step.settings());
    if (suitable.contains(Algorithm.PIVOT)) {
      return Algorithm.PIVOT;
    }
    // Hydra's cost grows with its candidates, and so with the columns; FastDC's with the pairs.
    double pairs = (double) Numbers.pairs(table.rows()) / step.resources().workers();
    boolean isShort = pairs <= FASTDC_PAIRS * table.columnCount() * table.columnCount();
    return isShort && suitable.contains(Algorithm.FASTDC)
        ? Algorithm.FASTDC
        : suitable.get(suitable.size() - 1);
  }

  static boolean isSmallMemory(Table table, Step step) {
    boolean addressable = table.rows() * table.columnCount() <= RowMatrix.MAX_CELLS;
    return switch (step.settings().get(Option.MEMORY)) {
      case SMALL -> true;
      case AUTO -> !addressable || table.loadedBytes() > TABLE_SHARE * step.resources().heapBytes();
      case LARGE -> {
        if (!addressable) {
          throw new RunException(
              "--memory large takes up to 2^31 cells, and the table has more. Give --memory small.");
        }
        yield false;
      }
    };
  }
}
