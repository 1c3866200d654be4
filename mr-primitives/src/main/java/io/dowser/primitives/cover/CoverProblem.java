package io.dowser.primitives.cover;

import io.dowser.avro.CoverRequest;
import io.dowser.kernel.Meter;
import io.dowser.primitives.evidence.EvidenceSets;
import java.util.function.BooleanSupplier;

/** The covers that a {@link CoverRequest} asks of some evidence: a search for each target. */
public interface CoverProblem {
  /** Takes covers. */
  @FunctionalInterface
  interface Sink {
    /**
     * Takes the first {@code size} elements of the array, in no order.
     *
     * @param violations the pairs that the cover leaves uncovered: 0 unless the request has a
     *     tolerance
     */
    void accept(int target, int[] elements, int size, long violations);
  }

  /** One target's search, with its edges made. Several threads may run it at once. */
  @FunctionalInterface
  interface Search {
    /**
     * Finds the covers of the top branches that it is told to take, in an order that is always the
     * same.
     */
    void run(BooleanSupplier takesBranch, Sink sink, Meter meter);
  }

  static CoverProblem of(CoverRequest request, EvidenceSets evidence) {
    return request.getTargets().isEmpty()
        ? new DenialCovers(request, evidence)
        : new TargetCovers(request, evidence);
  }

  int targets();

  /** Prepares one target's search. Several threads may call this at once. */
  Search search(int target);
}
