package io.dowser.algorithms.internal.discovery;

import io.dowser.algorithms.LogicalPlan;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.internal.engine.Plan;
import io.dowser.algorithms.internal.engine.Stage;
import io.dowser.table.Table;
import java.util.List;

/** One algorithm that finds rules. Each has a package of its name. */
public interface Search {
  /**
   * Returns all stages that its plans can run after encoding. Its workflow has an action for each.
   */
  List<Stage> stages();

  Plan plan(Table table, Settings settings, LogicalPlan logical);
}
