package io.dowser.algorithms.internal.discovery.fastfds;

import io.dowser.algorithms.LogicalPlan;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.internal.discovery.Search;
import io.dowser.algorithms.internal.discovery.SearchSpace;
import io.dowser.algorithms.internal.discovery.pairs.PairsPlan;
import io.dowser.algorithms.internal.engine.Plan;
import io.dowser.algorithms.internal.engine.Stage;
import io.dowser.table.Table;
import java.util.List;

/**
 * FastFDs covers the difference sets of pairs of rows. Unlike the paper's, its search for covers is
 * MMCS.
 */
public final class FastFds implements Search {
  @Override
  public List<Stage> stages() {
    return List.of(Stage.CLASSES, Stage.EVIDENCE, Stage.SORT, Stage.SET_COVER);
  }

  @Override
  public Plan plan(Table table, Settings settings, LogicalPlan logical) {
    return new SearchSpace(table, settings).searchedBy(space -> new PairsPlan(space, logical));
  }
}
