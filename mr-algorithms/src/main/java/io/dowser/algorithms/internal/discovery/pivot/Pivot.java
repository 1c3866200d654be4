package io.dowser.algorithms.internal.discovery.pivot;

import io.dowser.algorithms.LogicalPlan;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.internal.discovery.Search;
import io.dowser.algorithms.internal.discovery.SearchSpace;
import io.dowser.algorithms.internal.engine.Plan;
import io.dowser.algorithms.internal.engine.Stage;
import io.dowser.table.Table;
import java.util.List;

/**
 * Pivot tests all left sides that begin with one column on that column's classes. It is not in the
 * paper.
 */
public final class Pivot implements Search {
  @Override
  public List<Stage> stages() {
    return List.of(
        Stage.SAMPLE, Stage.PIVOT_PASS, Stage.ALL_PAIRS, Stage.VALIDATE, Stage.SET_COVER);
  }

  @Override
  public Plan plan(Table table, Settings settings, LogicalPlan logical) {
    return new SearchSpace(table, settings).searchedBy(space -> new PivotPlan(space));
  }
}
