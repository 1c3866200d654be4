package io.dowser.algorithms;

/** How dependencies are found. All algorithms give the same answer. */
public enum Algorithm {
  /** Lets Dowser choose. */
  AUTO,
  /** Samples, refutes within the classes of each column, and covers: a fixed number of jobs. */
  PIVOT
}
