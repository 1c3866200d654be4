package io.dowser.algorithms.internal.discovery.hyucc;

import io.dowser.algorithms.LogicalPlan;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.internal.discovery.Search;
import io.dowser.algorithms.internal.discovery.SearchSpace;
import io.dowser.algorithms.internal.discovery.hybrid.HybridPlan;
import io.dowser.algorithms.internal.engine.Plan;
import io.dowser.algorithms.internal.engine.Stage;
import io.dowser.table.Table;
import java.util.List;

/** HyUCC is HyFD for keys, and departs from the paper in the same ways. */
public final class HyUcc implements Search {
  @Override
  public List<Stage> stages() {
    return List.of(Stage.CLASSES, Stage.SAMPLE, Stage.VALIDATE);
  }

  @Override
  public Plan plan(Table table, Settings settings, LogicalPlan logical) {
    return new SearchSpace(table, settings).searchedBy(space -> new HybridPlan(space, logical));
  }
}
