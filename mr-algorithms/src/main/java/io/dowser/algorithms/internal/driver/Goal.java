package io.dowser.algorithms.internal.driver;

import io.dowser.algorithms.Algorithm;
import io.dowser.algorithms.Command;
import io.dowser.algorithms.LogicalPlan;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.internal.OptionText;
import io.dowser.algorithms.internal.check.CheckPlan;
import io.dowser.algorithms.internal.encode.ColumnTypes;
import io.dowser.algorithms.internal.encode.EncodePlan;
import io.dowser.algorithms.internal.plan.Next;
import io.dowser.algorithms.internal.plan.Plan;
import io.dowser.algorithms.internal.plan.Step;
import io.dowser.algorithms.internal.planner.Planner;
import io.dowser.algorithms.internal.planner.Plans;
import io.dowser.algorithms.internal.planner.Strategy;
import io.dowser.algorithms.internal.planner.TaskMemory;
import io.dowser.algorithms.internal.rank.Limits;
import io.dowser.algorithms.internal.rank.ProfilePlan;
import io.dowser.algorithms.internal.rules.RuleFile;
import io.dowser.avro.internal.Checkpoint;
import io.dowser.table.Table;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;

/** What a command does with its table, once that is encoded. */
interface Goal {
  static Goal of(Configuration conf, Settings given) throws IOException {
    return switch (given.command()) {
      case CHECK -> new Check(RuleFile.read(conf, given));
      case PROFILE -> new Profile();
      default -> new Discovery();
    };
  }

  /** Returns the settings with those that the goal adds. */
  default Settings complete(Settings given, boolean encodes) {
    return given;
  }

  /** Returns text that changes when anything but the settings and the input does. */
  default String fingerprint() {
    return "";
  }

  /** Refuses, before any job has run, what the input's header shows to be wrong. */
  default void beforeEncoding(Step step) throws IOException {}

  /**
   * Notes in the checkpoint how to run. Its algorithm also names the workflow.
   *
   * @return a stage, if the choice needs one first
   */
  Optional<Next> choose(Checkpoint draft, Table table, Step step) throws IOException;

  /** Tells, once the plan is chosen, what about the table may surprise a user. */
  default void warn(Table table, Step step) throws IOException {
    if (table.rows() == 1) {
      step.notice("The table has one row, so there is no pair of rows that could break a rule.");
    }
    if (!List.of(Command.FD, Command.UCC).contains(step.settings().command())) {
      ColumnTypes.read(step.conf(), table, step.tableFolder()).tellMisordered(table, step);
    }
  }

  Plan plan(Checkpoint chosen, Table table, Settings settings);

  /** A goal with one plan has only its memory to choose: large if the table fits. */
  private static Optional<Next> chooseMemory(
      String name, String stages, Checkpoint draft, Table table, Step step) {
    TaskMemory memory = new TaskMemory(table, step);
    draft.setAlgorithm(name);
    // A rule on one row is tested on a single row only by a task that holds the table.
    draft.setSmallMemory(table.rows() > 1 && memory.choices().get(0));
    if (step.settings().get(Option.EXPLAIN)) {
      draft.setExplanation(
          "Plan: %s, %s memory; it has no other.\n%s\n%s"
              .formatted(name, draft.getSmallMemory() ? "small" : "large", stages, memory));
    }
    return Optional.empty();
  }

  /** The complete list of one kind of rule, and with --top its ranking. */
  record Discovery() implements Goal {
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
          Plans.of(
              OptionText.oneOf(chosen.getAlgorithm(), List.of(Algorithm.values())),
              OptionText.oneOf(chosen.getPlan(), List.of(LogicalPlan.values())),
              table,
              settings);
      return settings.has(Option.TOP) ? ProfilePlan.ranked(search, table, settings) : search;
    }
  }

  /** All kinds, ranked. */
  record Profile() implements Goal {
    @Override
    public Settings complete(Settings given, boolean encodes) {
      return given.with(Option.MAX_ERROR, Limits.maxError(given));
    }

    @Override
    public Optional<Next> choose(Checkpoint draft, Table table, Step step) {
      String parts =
          "Searches: pivot for keys, FDs and ODs, Hydra for DCs and TANE for near-rules, up to "
              + new Limits(table, step.settings())
              + ".";
      return chooseMemory(ProfilePlan.NAME, parts, draft, table, step);
    }

    @Override
    public Plan plan(Checkpoint chosen, Table table, Settings settings) {
      return ProfilePlan.of(table, settings);
    }
  }

  /** A verdict on each rule of a file. */
  record Check(RuleFile rules) implements Goal {
    @Override
    public Settings complete(Settings given, boolean encodes) {
      return rules.declarations().applyTo(given, encodes);
    }

    @Override
    public String fingerprint() {
      return rules.fingerprint();
    }

    @Override
    public void beforeEncoding(Step step) throws IOException {
      EncodePlan.columnNames(step).ifPresent(rules::checkNames);
    }

    @Override
    public Optional<Next> choose(Checkpoint draft, Table table, Step step) {
      return chooseMemory(
          CheckPlan.NAME,
          "Stages, of which it runs those that a rule needs: "
              + String.join(", ", CheckPlan.STAGES)
              + ".",
          draft,
          table,
          step);
    }

    @Override
    public void warn(Table table, Step step) {
      if (table.rows() == 1) {
        step.notice("The table has one row, so only a rule on one row can fail.");
      }
    }

    @Override
    public Plan plan(Checkpoint chosen, Table table, Settings settings) {
      return new CheckPlan(table, rules);
    }
  }
}
