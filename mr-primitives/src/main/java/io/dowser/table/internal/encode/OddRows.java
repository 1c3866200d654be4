package io.dowser.table.internal.encode;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.avro.internal.ShownCell;
import io.dowser.kernel.ByteStrings;
import io.dowser.kernel.RowBlocks;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the rows of a block that seem not to be data. */
final class OddRows {
  private static final Pattern TOTALS =
      Pattern.compile(
          "(?iu)(grand |sub)?(totals?|totaal|totale|sum|summe|somme|gesamt(summe)?|итого|合计|合計)([ :(].{0,30})?");

  /** The spaces, or the byte-order mark, that may come with a name. */
  private static final int MOST_EXTRA_BYTES = 4;

  private OddRows() {}

  /** Returns the first line whose cells are the names of their columns. */
  static @Nullable Long headerLine(List<ColumnCells> columns, List<String> names) {
    BitSet rows = new BitSet();
    rows.set(0, columns.isEmpty() ? 0 : columns.get(0).rows().getRows());
    for (int column = 0; column < columns.size() && !rows.isEmpty(); column++) {
      BitSet named = codesOf(names.get(column), columns.get(column).cells());
      if (named.isEmpty()) {
        return null;
      }
      int[] codes = columns.get(column).codes();
      for (int row = 0; row < codes.length; row++) {
        rows.set(row, rows.get(row) && named.get(codes[row]));
      }
    }
    return rows.isEmpty() ? null : RowBlocks.lines(columns.get(0).rows())[rows.nextSetBit(0)];
  }

  /** Returns the first cell of the last row, if it says "total" and no other row has it. */
  static @Nullable ShownCell totals(List<ColumnCells> columns) {
    for (ColumnCells column : columns) {
      int code = column.codes()[column.rows().getRows() - 1];
      String label = new String(column.cells().get(code), UTF_8).strip();
      if (!label.isEmpty()) {
        return column.counts()[code] == 1 && TOTALS.matcher(label).matches()
            ? new ShownCell(column.firstLine(code), label)
            : null;
      }
    }
    return null;
  }

  private static BitSet codesOf(String name, ByteStrings cells) {
    byte[] wanted = name.getBytes(UTF_8);
    BitSet codes = new BitSet();
    for (int code = 0; code < cells.size(); code++) {
      int extra = cells.length(code) - wanted.length;
      byte first = cells.data()[cells.start(code)];
      if (extra >= 0 && extra <= MOST_EXTRA_BYTES && (first == wanted[0] || first <= ' ')) {
        codes.set(
            code,
            new String(cells.get(code), UTF_8).replace("\uFEFF", "").strip().equals(name.strip()));
      }
    }
    return codes;
  }
}
