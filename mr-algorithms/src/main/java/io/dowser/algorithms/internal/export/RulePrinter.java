package io.dowser.algorithms.internal.export;

import io.dowser.algorithms.Dependency;
import io.dowser.avro.RuleScore;
import org.jspecify.annotations.Nullable;

/** One format. */
interface RulePrinter {
  default void begin(StringBuilder out) {}

  /** Appends whole lines for a rule, or none if the format cannot hold it. */
  void append(Dependency rule, double error, @Nullable RuleScore score, StringBuilder out);

  default void end(StringBuilder out) {}
}
