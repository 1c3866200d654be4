package io.dowser.primitives.sort;

import io.dowser.avro.KeyBlock;
import io.dowser.avro.RowBlock;

/** Writes rows in order, with their ids. */
public final class RowSortReducer extends SortReducer<RowBlock> {
  @Override
  protected RowBlock record(KeyBlock sorted) {
    return RecordKeys.toRows(sorted);
  }
}
