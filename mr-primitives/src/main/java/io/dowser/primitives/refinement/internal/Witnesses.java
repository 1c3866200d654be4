package io.dowser.primitives.refinement.internal;

import io.dowser.avro.CheckRequest;
import io.dowser.avro.EvidenceBlock;
import io.dowser.kernel.RowMatrix;
import io.dowser.primitives.evidence.EvidenceSets;
import io.dowser.primitives.evidence.EvidenceSpace;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The evidence of the pairs that refuted candidates, if a {@link CheckRequest} asks for it. */
public final class Witnesses {
  private final @Nullable EvidenceSpace space;
  private final EvidenceSets found;

  public Witnesses(CheckRequest request) {
    space = request.getEvidence() == null ? null : EvidenceSpace.from(request.getEvidence());
    found = new EvidenceSets(space == null ? 1 : space.words());
  }

  void add(RowMatrix rows, int first, int second) {
    if (space != null) {
      long[] set = new long[space.words()];
      space.compare(rows, first, second, set);
      space.addPair(set, 1, found);
    }
  }

  public List<EvidenceBlock> toBlocks() {
    return found.toBlocks();
  }
}
