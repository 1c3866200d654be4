package io.dowser.table.internal.encode;

import io.dowser.avro.ColumnType;
import io.dowser.avro.internal.ColumnRequest;
import io.dowser.avro.internal.ParseRequest;
import io.dowser.avro.internal.TypeOrigin;
import io.dowser.internal.Messages;
import io.dowser.kernel.ByteStrings;
import io.dowser.table.internal.values.Cell;
import io.dowser.table.internal.values.CellFormat;
import io.dowser.table.internal.values.CellFormats;
import io.dowser.table.internal.values.KeyBuffer;

/**
 * The sort keys of some cells of one column.
 *
 * @param keys for each cell its key, which has no bytes if it is null
 * @param spellings for each cell, what {@link Cell#spelling} says
 * @param written each cell as {@link Cell#addWrittenForm} has it, or none if typing merges none
 */
record CellKeys(ByteStrings keys, int[] spellings, ByteStrings written) {
  /** Reads cells that have passed the survey. Where each is its own key, it returns their list. */
  static CellKeys of(ParseRequest request, int position, ByteStrings cells) {
    ColumnRequest column = request.getColumns().get(position);
    CellFormat format = CellFormats.named(column.getFormat());
    int[] spellings = new int[cells.size()];
    ByteStrings written = new ByteStrings();
    if (BlockEncoder.holdsKeys(column)
        || (column.getVerbatim()
            && format.equals(CellFormats.TEXT)
            && request.getNullValues().isEmpty())) {
      return new CellKeys(cells, spellings, written);
    }

    TypeOrigin origin = column.getOrigin();
    boolean mayMerge =
        CellFormats.ignoresCase(format)
            || (format.type() != ColumnType.TEXT
                && (origin == TypeOrigin.INFERRED || origin == TypeOrigin.DECLARED));
    Cell cell = new Cell(column, request.getNullValues());
    KeyBuffer key = new KeyBuffer();
    ByteStrings keys = new ByteStrings();
    keys.reserve(cells.size(), cells.bytes());
    for (int code = 0; code < spellings.length; code++) {
      cell.set(cells, code);
      boolean isValue = !cell.isNull() && cell.read(format, key);
      if (!isValue && !cell.isNull() && cell.missingToken() == null) {
        throw new IllegalStateException(
            "The survey passed "
                + Messages.cell(cell.toString())
                + ", which is no "
                + format.name());
      }
      if (mayMerge) {
        cell.addWrittenForm(format.type(), written);
      }
      keys.add(key.bytes(), 0, isValue ? key.length() : 0);
      spellings[code] = cell.spelling();
    }
    return new CellKeys(keys, spellings, written);
  }
}
