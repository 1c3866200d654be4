package io.dowser.algorithms.internal.output;

import io.dowser.algorithms.internal.rule.Rule;
import io.dowser.avro.internal.RuleVerdict;

/**
 * A verdict in words.
 *
 * @param amount how many rows or pairs break the rule
 * @param text its lines in the printed report
 */
public record Finding(Rule rule, RuleVerdict verdict, String amount, String text) {}
