package io.dowser.algorithms.internal.command;

import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.internal.discovery.ranking.SearchLimits;
import io.dowser.algorithms.internal.engine.Next;
import io.dowser.algorithms.internal.engine.Plan;
import io.dowser.algorithms.internal.engine.Step;
import io.dowser.avro.internal.Checkpoint;
import io.dowser.table.Table;
import java.util.Optional;

/** All kinds, ranked. */
final class ProfileGoal extends TableGoal {
  @Override
  public Settings complete(Settings given, boolean encodes) {
    return given.with(Option.MAX_ERROR, SearchLimits.maxError(given));
  }

  @Override
  public Optional<Next> choose(Checkpoint draft, Table table, Step step) {
    String parts =
        "Searches: pivot for keys, FDs and ODs, Hydra for DCs and TANE for near-rules, up to "
            + new SearchLimits(table, step.settings())
            + ".";
    return chooseMemory(ProfilePlan.NAME, parts, draft, table, step);
  }

  @Override
  public Plan plan(Checkpoint chosen, Table table, Settings settings) {
    return ProfilePlan.of(table, settings);
  }
}
