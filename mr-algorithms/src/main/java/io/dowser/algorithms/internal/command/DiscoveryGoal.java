package io.dowser.algorithms.internal.command;

import io.dowser.algorithms.Algorithm;
import io.dowser.algorithms.Command;
import io.dowser.algorithms.LogicalPlan;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.internal.OptionText;
import io.dowser.algorithms.internal.discovery.planner.Planner;
import io.dowser.algorithms.internal.discovery.planner.Plans;
import io.dowser.algorithms.internal.discovery.planner.Strategy;
import io.dowser.algorithms.internal.engine.Next;
import io.dowser.algorithms.internal.engine.Plan;
import io.dowser.algorithms.internal.engine.Step;
import io.dowser.algorithms.internal.input.EncodePlan;
import io.dowser.avro.internal.Checkpoint;
import io.dowser.table.Table;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** The complete list of one kind of rule, and with --top its ranking. */
final class DiscoveryGoal extends TableGoal {
  @Override
  public Next encode(Step step) throws IOException {
    Settings settings = step.settings();
    boolean onlyEquality =
        List.of(Command.FD, Command.UCC).contains(settings.command()) && !settings.has(Option.TOP);
    return new EncodePlan(!onlyEquality).next(step);
  }

  @Override
  public Optional<Next> choose(Checkpoint draft, Table table, Step step) throws IOException {
    Planner planner = new Planner(table, step);
    Optional<Next> sample = planner.sample();
    if (sample.isEmpty()) {
      Planner.Choice choice = planner.choose();
      Strategy strategy = choice.strategy();
      draft.setAlgorithm(OptionText.of(strategy.algorithm()));
      draft.setPlan(OptionText.of(strategy.plan()));
      draft.setSmallMemory(strategy.smallMemory());
      draft.setExplanation(choice.explanation());
      if (planner.hasSampled() && !Plans.usesSample(strategy.algorithm(), strategy.plan())) {
        step.endPart("planning", null);
      }
    }
    return sample;
  }

  @Override
  public Plan plan(Checkpoint chosen, Table table, Settings settings) {
    Plan search =
        Plans.of(OptionText.oneOf(chosen.getAlgorithm(), List.of(Algorithm.values())))
            .plan(
                table, settings, OptionText.oneOf(chosen.getPlan(), List.of(LogicalPlan.values())));
    return settings.has(Option.TOP) ? ProfilePlan.ranked(search, table, settings) : search;
  }
}
