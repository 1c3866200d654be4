package io.dowser.algorithms;

/** What a run does. */
public enum Command {
  /** Finds the minimal functional dependencies. */
  FD,
  /** Finds the minimal keys: unique column combinations. */
  UCC,
  /** Finds the minimal order dependencies: the FDs, and the order compatibilities. */
  OD,
  /** Finds the minimal denial constraints. */
  DC,
  /** Stores the encoded table. */
  ENCODE
}
