package io.dowser.algorithms.internal.driver;

import io.dowser.algorithms.Algorithm;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.internal.OptionText;
import io.dowser.algorithms.internal.check.CheckPlan;
import io.dowser.algorithms.internal.encode.EncodePlan;
import io.dowser.algorithms.internal.plan.Plan;
import io.dowser.algorithms.internal.plan.Step;
import io.dowser.algorithms.internal.rank.Limits;
import io.dowser.algorithms.internal.rank.ProfilePlan;
import io.dowser.algorithms.internal.rules.RuleFile;
import io.dowser.table.Table;
import java.io.IOException;
import java.util.List;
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

  /** Returns the algorithm, which also names its workflow. */
  String choose(Table table, Step step);

  Plan plan(String algorithm, Table table, Settings settings);

  /** The complete list of one kind of rule, and with --top its ranking. */
  record Discovery() implements Goal {
    @Override
    public String choose(Table table, Step step) {
      return OptionText.of(Planner.algorithm(table, step));
    }

    @Override
    public Plan plan(String algorithm, Table table, Settings settings) {
      Plan search =
          Planner.plan(OptionText.oneOf(algorithm, List.of(Algorithm.values())), table, settings);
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
    public String choose(Table table, Step step) {
      return ProfilePlan.NAME;
    }

    @Override
    public Plan plan(String algorithm, Table table, Settings settings) {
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
      rules.checkNames(EncodePlan.columnNames(step));
    }

    @Override
    public String choose(Table table, Step step) {
      return CheckPlan.NAME;
    }

    @Override
    public Plan plan(String algorithm, Table table, Settings settings) {
      return new CheckPlan(table, rules);
    }
  }
}
