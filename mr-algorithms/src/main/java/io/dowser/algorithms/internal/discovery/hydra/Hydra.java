package io.dowser.algorithms.internal.discovery.hydra;

import io.dowser.algorithms.LogicalPlan;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.internal.discovery.DenialSpace;
import io.dowser.algorithms.internal.discovery.Search;
import io.dowser.algorithms.internal.engine.Plan;
import io.dowser.algorithms.internal.engine.Stage;
import io.dowser.table.Table;
import java.util.List;

/**
 * Hydra samples pairs, and then looks for the violations of what the sample leaves. Unlike the
 * paper's, it samples in at most two rounds, and takes only a few violations of each false
 * candidate before it covers again.
 */
public final class Hydra implements Search {
  @Override
  public List<Stage> stages() {
    return List.of(
        Stage.ALIGN, Stage.REALIGN, Stage.CLASSES, Stage.SAMPLE, Stage.VIOLATIONS, Stage.VALIDATE);
  }

  @Override
  public Plan plan(Table table, Settings settings, LogicalPlan logical) {
    return DenialSpace.searchedBy(table, settings, space -> new HydraPlan(space, logical));
  }
}
