package io.dowser.primitives.cover;

import io.dowser.avro.CoverRequest;
import io.dowser.primitives.evidence.EvidenceSets;

/** Some lists of edges over the same elements, each to be covered on its own. */
public interface CoverProblem {
  /** Returns the number of lists. */
  int targets();

  /** Makes one list. Several threads may call this at once. */
  Edges edges(int target);

  CoverLimits limits();

  /**
   * Tells whether a minimal cover, the first {@code size} elements of the array, is to be reported.
   */
  default boolean isWanted(int target, int[] elements, int size) {
    return true;
  }

  /** Returns the problem that a request and its evidence make. */
  static CoverProblem of(CoverRequest request, EvidenceSets evidence) {
    return request.getTargets().isEmpty()
        ? new DenialCovers(request, evidence)
        : new TargetCovers(request, evidence);
  }
}
