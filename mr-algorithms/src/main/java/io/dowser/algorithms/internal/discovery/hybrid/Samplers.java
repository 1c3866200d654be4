package io.dowser.algorithms.internal.discovery.hybrid;

import io.dowser.algorithms.LogicalPlan;
import io.dowser.algorithms.internal.discovery.RuleSpace;
import io.dowser.algorithms.internal.engine.Step;
import java.io.IOException;

/** The sampler of each logical plan. */
public final class Samplers {
  private Samplers() {}

  public static Sampler of(LogicalPlan plan, Step step, RuleSpace space) throws IOException {
    return plan == LogicalPlan.LDP1
        ? new FocusedSampler(step, space)
        : new GroupSampler(step, space);
  }
}
