package io.dowser.testing;

import io.dowser.algorithms.Algorithm;
import io.dowser.algorithms.Command;
import io.dowser.algorithms.LogicalPlan;
import io.dowser.algorithms.Memory;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.internal.AlgorithmChoices;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One physical plan of one algorithm, for one command. */
public record PlanChoice(
    Command command, Algorithm algorithm, Optional<LogicalPlan> plan, Memory memory) {
  public static List<PlanChoice> all() {
    List<PlanChoice> all = new ArrayList<>();
    for (Command command : Command.values()) {
      for (Algorithm algorithm : AlgorithmChoices.algorithms(command)) {
        List<Optional<LogicalPlan>> plans =
            AlgorithmChoices.plans(algorithm).stream().map(Optional::of).toList();
        for (Optional<LogicalPlan> plan :
            plans.isEmpty() ? List.of(Optional.<LogicalPlan>empty()) : plans) {
          all.add(new PlanChoice(command, algorithm, plan, Memory.LARGE));
          all.add(new PlanChoice(command, algorithm, plan, Memory.SMALL));
        }
      }
    }
    return all;
  }

  public Settings on(String input) {
    Settings settings =
        Settings.of(command, input).with(Option.ALGORITHM, algorithm).with(Option.MEMORY, memory);
    return plan.map(logical -> settings.with(Option.PLAN, logical)).orElse(settings);
  }

  @Override
  public String toString() {
    return command + " " + algorithm + plan.map(logical -> " " + logical).orElse("") + " " + memory;
  }
}
