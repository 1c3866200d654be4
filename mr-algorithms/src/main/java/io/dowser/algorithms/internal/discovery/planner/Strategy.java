package io.dowser.algorithms.internal.discovery.planner;

import io.dowser.algorithms.Algorithm;
import io.dowser.algorithms.LogicalPlan;
import io.dowser.algorithms.internal.AlgorithmChoices;
import io.dowser.algorithms.internal.OptionText;

/** One way to search: an algorithm, its logical plan, and its memory. */
public record Strategy(Algorithm algorithm, LogicalPlan plan, boolean smallMemory) {
  @Override
  public String toString() {
    return OptionText.of(algorithm)
        + (AlgorithmChoices.plans(algorithm).isEmpty() ? "" : " " + OptionText.of(plan))
        + (smallMemory ? ", small memory" : ", large memory");
  }
}
