package io.dowser.algorithms;

/** How much it matters that a rule does not hold. */
public enum Severity {
  /** The rule is not marked {@code warn}. */
  ERROR,
  /** It is marked {@code warn}. */
  WARN
}
