package io.dowser.algorithms.internal.planner;

import io.dowser.algorithms.Algorithm;
import io.dowser.algorithms.Command;
import io.dowser.algorithms.LogicalPlan;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.internal.Pairings;
import io.dowser.algorithms.internal.check.DeletionCounts;
import io.dowser.algorithms.internal.hybrid.HybridPlan;
import io.dowser.algorithms.internal.hybrid.HydraPlan;
import io.dowser.algorithms.internal.lattice.ApproximatePlan;
import io.dowser.algorithms.internal.lattice.LatticePlan;
import io.dowser.algorithms.internal.pairs.PairsPlan;
import io.dowser.algorithms.internal.pivot.PivotPlan;
import io.dowser.algorithms.internal.plan.Plan;
import io.dowser.algorithms.internal.search.Covers;
import io.dowser.algorithms.internal.search.CrossColumnPlan;
import io.dowser.algorithms.internal.search.DenialSpace;
import io.dowser.algorithms.internal.search.Primitives;
import io.dowser.algorithms.internal.search.SearchSpace;
import io.dowser.table.Table;
import java.util.List;
import java.util.stream.Stream;

/** Makes the plan of each strategy. */
public final class Plans {
  private Plans() {}

  /** Returns the names of all stages that an algorithm's plans can run after encoding. */
  public static List<String> stages(Algorithm algorithm) {
    List<String> aligning = CrossColumnPlan.STAGES;
    return switch (algorithm) {
      case AUTO -> List.of(Primitives.SAMPLE);
      case PIVOT -> PivotPlan.STAGES;
      case TANE ->
          List.of(
              Primitives.CLASSES,
              LatticePlan.LABELS,
              DeletionCounts.DELETIONS,
              DeletionCounts.BY_GROUP);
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

  /** Tells whether an algorithm's plan can take the planner's sample for its own first one. */
  public static boolean usesSample(Algorithm algorithm, LogicalPlan logical) {
    return algorithm == Algorithm.PIVOT
        || (algorithm == Algorithm.HYDRA && logical == LogicalPlan.LDP2);
  }

  public static Plan of(Algorithm algorithm, LogicalPlan logical, Table table, Settings settings) {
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
}
