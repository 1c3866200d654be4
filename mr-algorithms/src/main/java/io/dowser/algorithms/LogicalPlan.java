package io.dowser.algorithms;

/** Which of the paper's two logical discovery plans an algorithm follows. */
public enum LogicalPlan {
  /** The algorithm as it was designed for one machine. */
  LDP1,
  /** The algorithm changed to send less data. */
  LDP2
}
