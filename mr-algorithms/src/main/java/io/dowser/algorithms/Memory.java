package io.dowser.algorithms;

/** Which of the paper's two physical plans an algorithm follows. */
public enum Memory {
  /** Large if the encoded table fits a task's heap, and else small. */
  AUTO,
  /** A task may hold the whole table, or a whole partition. */
  LARGE,
  /** No task holds more row data than a budget. */
  SMALL
}
