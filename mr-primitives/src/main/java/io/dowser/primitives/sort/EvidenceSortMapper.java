package io.dowser.primitives.sort;

import io.dowser.avro.EvidenceBlock;
import io.dowser.avro.KeyBlock;

/** Keys evidence sets by their size. */
public final class EvidenceSortMapper extends SortMapper<EvidenceBlock> {
  @Override
  protected KeyBlock keys(EvidenceBlock record, Context context) {
    return RecordKeys.of(record);
  }
}
