package io.dowser.algorithms.internal.discovery.fastdc;

import io.dowser.algorithms.LogicalPlan;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.internal.discovery.DenialSpace;
import io.dowser.algorithms.internal.discovery.Search;
import io.dowser.algorithms.internal.discovery.pairs.PairsPlan;
import io.dowser.algorithms.internal.engine.Plan;
import io.dowser.algorithms.internal.engine.Stage;
import io.dowser.table.Table;
import java.util.List;

/**
 * FastDC covers the predicates that pairs of rows meet. Unlike the paper's, its search for covers
 * is MMCS.
 */
public final class FastDc implements Search {
  @Override
  public List<Stage> stages() {
    return List.of(Stage.ALIGN, Stage.REALIGN, Stage.EVIDENCE, Stage.SORT, Stage.SET_COVER);
  }

  @Override
  public Plan plan(Table table, Settings settings, LogicalPlan logical) {
    return DenialSpace.searchedBy(table, settings, space -> new PairsPlan(space, logical));
  }
}
