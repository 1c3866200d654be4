package io.dowser.algorithms;

/** How dependencies are found. All algorithms give the same answer. */
public enum Algorithm {
  /** Lets Dowser choose. */
  AUTO,
  /** Samples, refutes within the classes of each column, and covers: a fixed number of jobs. */
  PIVOT,
  /** Finds FDs level by level, from the numbers of classes of column sets. */
  TANE,
  /** Finds FDs from the difference sets of pairs of rows. */
  FASTFDS,
  /** Finds FDs by sampling pairs and validating candidates in turn. */
  HYFD,
  /** Finds keys as {@link #HYFD} finds FDs. */
  HYUCC,
  /** Finds ODs as {@link #TANE} finds FDs. */
  FASTOD,
  /** Finds DCs from the evidence of all pairs of rows. */
  FASTDC,
  /** Finds DCs from a sample, and then from the pairs that break what the sample allows. */
  HYDRA
}
