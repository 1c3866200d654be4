package io.dowser.kernel;

/** How null compares. */
public enum Nulls {
  /** Null equals null, and sorts before every value. */
  EQUAL,
  /** Null equals nothing and has no order. */
  DISTINCT
}
