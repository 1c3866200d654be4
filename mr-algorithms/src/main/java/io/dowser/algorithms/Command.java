package io.dowser.algorithms;

/** What a run does. */
public enum Command {
  /** Finds the minimal functional dependencies. */
  FD,
  /** Finds the minimal keys: unique column combinations. */
  UCC,
  /** Stores the encoded table. */
  ENCODE
}
