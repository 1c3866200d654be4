package io.dowser.algorithms.internal.output;

import io.dowser.algorithms.internal.rule.Rule;
import io.dowser.avro.RuleScore;
import org.jspecify.annotations.Nullable;

/** One format. */
interface RulePrinter {
  default void begin(StringBuilder out) {}

  /** Appends whole lines for a rule, or none if the format cannot hold it. */
  void append(Rule rule, double error, @Nullable RuleScore score, StringBuilder out);

  default void end(StringBuilder out) {}
}
