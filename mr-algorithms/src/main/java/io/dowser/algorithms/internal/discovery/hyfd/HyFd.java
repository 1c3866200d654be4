package io.dowser.algorithms.internal.discovery.hyfd;

import io.dowser.algorithms.LogicalPlan;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.internal.discovery.Search;
import io.dowser.algorithms.internal.discovery.SearchSpace;
import io.dowser.algorithms.internal.discovery.hybrid.HybridPlan;
import io.dowser.algorithms.internal.engine.Plan;
import io.dowser.algorithms.internal.engine.Stage;
import io.dowser.table.Table;
import java.util.List;

/**
 * HyFD takes turns at sampling pairs and validating a level of its candidate FDs. Unlike the
 * paper's, it keeps and specialises them with the tree and the walk of pivot, and one round samples
 * several columns and distances, since each round is a job.
 */
public final class HyFd implements Search {
  @Override
  public List<Stage> stages() {
    return List.of(Stage.CLASSES, Stage.SAMPLE, Stage.VALIDATE);
  }

  @Override
  public Plan plan(Table table, Settings settings, LogicalPlan logical) {
    return new SearchSpace(table, settings).searchedBy(space -> new HybridPlan(space, logical));
  }
}
