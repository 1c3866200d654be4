package io.dowser.primitives.sort;

import io.dowser.avro.EvidenceBlock;
import io.dowser.avro.KeyBlock;

/** Writes evidence sets by rising size, each once and with the sum of its counts. */
public final class EvidenceSortReducer extends SortReducer<EvidenceBlock> {
  @Override
  protected EvidenceBlock record(KeyBlock sorted) {
    return RecordKeys.toEvidence(sorted);
  }
}
