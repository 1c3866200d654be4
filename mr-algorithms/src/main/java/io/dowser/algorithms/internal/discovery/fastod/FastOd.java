package io.dowser.algorithms.internal.discovery.fastod;

import io.dowser.algorithms.LogicalPlan;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.internal.discovery.Search;
import io.dowser.algorithms.internal.discovery.SearchSpace;
import io.dowser.algorithms.internal.discovery.lattice.LatticePlan;
import io.dowser.algorithms.internal.engine.Plan;
import io.dowser.algorithms.internal.engine.Stage;
import io.dowser.table.Table;
import java.util.List;

/**
 * FastOD climbs the lattice as TANE does, and also tests order compatibilities in each context.
 * Unlike the paper's, it tests both directions.
 */
public final class FastOd implements Search {
  @Override
  public List<Stage> stages() {
    return List.of(Stage.CLASSES, Stage.LABELS, Stage.ORDERS);
  }

  @Override
  public Plan plan(Table table, Settings settings, LogicalPlan logical) {
    return new SearchSpace(table, settings).searchedBy(space -> new LatticePlan(space, logical));
  }
}
