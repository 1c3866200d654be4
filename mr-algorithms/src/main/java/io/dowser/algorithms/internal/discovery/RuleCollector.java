package io.dowser.algorithms.internal.discovery;

import io.dowser.algorithms.internal.rule.RuleKeys;
import io.dowser.algorithms.internal.rule.file.RuleSorter;
import io.dowser.primitives.cover.ParallelCover;

/** Turns the covers that one thread finds into rules, and hands them to the sorter in batches. */
public class RuleCollector implements ParallelCover.Collector {
  private final RuleKeys batch = new RuleKeys();
  private final RuleSpace space;
  private final RuleSorter rules;

  public RuleCollector(RuleSpace space, RuleSorter rules) {
    this.space = space;
    this.rules = rules;
  }

  @Override
  public void accept(int target, int[] elements, int size, long violations) {
    space.addRule(batch, target, elements, size, violations);
    rules.takeIfFull(batch);
  }

  @Override
  public void finish() {
    rules.take(batch);
  }
}
