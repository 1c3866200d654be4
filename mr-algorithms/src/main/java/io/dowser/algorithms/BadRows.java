package io.dowser.algorithms;

/** What happens to a row that cannot be read. */
public enum BadRows {
  /** It stops the run. */
  FAIL,
  /** It is left out, counted, and kept in the output folder. */
  SKIP
}
