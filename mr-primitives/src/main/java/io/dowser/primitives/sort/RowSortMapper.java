package io.dowser.primitives.sort;

import io.dowser.avro.KeyBlock;
import io.dowser.avro.RowBlock;
import io.dowser.table.TableAccess;
import java.io.IOException;

/** Keys rows by their chosen columns, in the order in which those were chosen. */
public final class RowSortMapper extends SortMapper<RowBlock> {
  @Override
  protected KeyBlock keys(RowBlock record, Context context) throws IOException {
    return RecordKeys.of(TableAccess.of(context).project(record));
  }
}
