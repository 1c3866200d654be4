package io.dowser.algorithms.internal.discovery.tane;

import io.dowser.algorithms.LogicalPlan;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.internal.AlgorithmChoices;
import io.dowser.algorithms.internal.discovery.Search;
import io.dowser.algorithms.internal.discovery.SearchSpace;
import io.dowser.algorithms.internal.discovery.lattice.LatticePlan;
import io.dowser.algorithms.internal.engine.Plan;
import io.dowser.algorithms.internal.engine.Stage;
import io.dowser.table.Table;
import java.util.List;

/**
 * TANE climbs the lattice of column sets, and compares their numbers of classes. Unlike the
 * paper's, it compares them and joins a level with itself in the driver, since neither touches a
 * row. The paper has no plan for a tolerance.
 */
public final class Tane implements Search {
  @Override
  public List<Stage> stages() {
    return List.of(Stage.CLASSES, Stage.LABELS, Stage.DELETIONS, Stage.DELETIONS_BY_GROUP);
  }

  @Override
  public Plan plan(Table table, Settings settings, LogicalPlan logical) {
    return new SearchSpace(table, settings)
        .searchedBy(
            space ->
                AlgorithmChoices.isApproximate(settings)
                    ? new ApproximatePlan(space)
                    : new LatticePlan(space, logical));
  }
}
