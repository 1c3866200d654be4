package io.dowser.primitives.cover;

/** Some lists of edges over the same elements, each to be covered on its own. */
public interface CoverProblem {
  /** Returns the number of lists. */
  int targets();

  /** Makes one list. Several threads may call this at once. */
  Edges edges(int target);

  CoverLimits limits();
}
