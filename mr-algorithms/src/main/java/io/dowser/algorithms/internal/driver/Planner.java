package io.dowser.algorithms.internal.driver;

import io.dowser.algorithms.Algorithm;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.internal.OptionText;
import io.dowser.algorithms.internal.pivot.PivotPlan;
import io.dowser.algorithms.internal.plan.Plan;
import io.dowser.algorithms.internal.plan.Step;
import io.dowser.algorithms.internal.search.SearchSpace;
import io.dowser.avro.internal.Checkpoint;
import io.dowser.table.Table;
import java.util.List;

/** Chooses the algorithm of a run, and makes its plan. */
public final class Planner {
  private Planner() {}

  /** Returns the names of all stages that an algorithm's plans can run after encoding. */
  public static List<String> stages(Algorithm algorithm) {
    return PivotPlan.STAGES;
  }

  /** Notes in the checkpoint how the encoded table is to be searched. */
  static void choose(Checkpoint checkpoint, Table table, Step step) {
    checkpoint.setAlgorithm(OptionText.of(Algorithm.PIVOT));
    if (table.rows() == 1) {
      step.notice("The table has one row, so there is no pair of rows that could break a rule.");
    }
  }

  static Plan plan(Table table, Settings settings) {
    SearchSpace space = new SearchSpace(table, settings);
    if (space.columns() == 0) {
      return step -> space.finish(step, step.newRuleSorter());
    }
    return new PivotPlan(space);
  }
}
