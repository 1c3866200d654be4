package io.dowser.algorithms.internal.rule.file;

import io.dowser.algorithms.internal.rule.Rule;
import io.dowser.avro.RuleScore;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Takes rules one by one. */
@FunctionalInterface
public interface RuleVisitor {
  /** Takes a rule with its error, which is 0 for an exact one, and its score if it is ranked. */
  void visit(Rule rule, double error, @Nullable RuleScore score) throws IOException;
}
