package io.dowser.algorithms.internal.search;

import io.dowser.algorithms.internal.plan.Next;
import io.dowser.algorithms.internal.plan.Step;
import io.dowser.algorithms.internal.results.RuleKeys;
import io.dowser.algorithms.internal.results.RuleSorter;
import io.dowser.primitives.cover.ParallelCover;
import io.dowser.primitives.cover.TargetCovers;
import io.dowser.primitives.evidence.EvidenceSets;
import java.io.IOException;

/** Turns complete evidence into the rules: its minimal covers. */
public final class Covers {
  private Covers() {}

  /** Covers in the driver, and ends the plan. */
  public static Next inDriver(Step step, SearchSpace space, EvidenceSets evidence)
      throws IOException {
    RuleSorter rules = step.newRuleSorter();
    ParallelCover.run(
        new TargetCovers(space.targets(), space.evidence(), evidence, space.maxSize()),
        step.resources().threads(),
        () ->
            new ParallelCover.Collector() {
              private final RuleKeys batch = new RuleKeys();

              @Override
              public void accept(int target, int[] columns, int size) {
                space.addRule(batch, columns, size, space.targets().get(target));
                rules.takeIfFull(batch);
              }

              @Override
              public void finish() {
                rules.take(batch);
              }
            });
    return space.finish(step, rules);
  }
}
