package io.dowser.table.internal.encode;

import io.dowser.avro.RowBlock;
import io.dowser.avro.internal.LocalValues;
import io.dowser.kernel.ByteStrings;
import io.dowser.kernel.Packed;
import io.dowser.kernel.RowBlocks;
import io.dowser.table.internal.csv.TextStreams;
import java.util.stream.IntStream;

/**
 * One column of a parsed block.
 *
 * @param cells its distinct cells, by local code
 * @param counts how many rows have each
 */
record ColumnCells(RowBlock rows, int column, ByteStrings cells, int[] counts) {
  static ColumnCells of(RowBlock rows, LocalValues values) {
    return new ColumnCells(
        rows,
        values.getColumn(),
        ByteStrings.from(values.getValues()),
        Packed.ints(values.getCounts()));
  }

  /** Returns each row's local code. */
  int[] codes() {
    return RowBlocks.column(rows, column);
  }

  boolean isUtf8() {
    return IntStream.range(0, cells.size())
        .allMatch(code -> TextStreams.isUtf8(cells.data(), cells.start(code), cells.end(code)));
  }

  /** Returns the line of the first row that has a cell. */
  long firstLine(int code) {
    int[] codes = codes();
    int row = 0;
    while (codes[row] != code) {
      row++;
    }
    return RowBlocks.lines(rows)[row];
  }
}
