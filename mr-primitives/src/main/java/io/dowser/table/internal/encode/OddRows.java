package io.dowser.table.internal.encode;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.avro.internal.ShownCell;
import io.dowser.kernel.ByteStrings;
import io.dowser.kernel.RowBlocks;
import io.dowser.table.internal.values.Spellings;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the rows of a block that seem not to be data. */
final class OddRows {
  private static final Pattern LABELS =
      Pattern.compile(
          "(?iu)(grand |sub)?(totals?|totaal|totale|sum|summe|somme|gesamt(summe)?|итого|合计|合計)([ :(].{0,30})?"
              + "|(trailer|trl|eof|footer|end|end of .*|(row|record) ?count)(\\W.*)?"
              + "|(exported|generated|printed|created) (at|by|on|from|with) .*|(source|notes?): .*"
              + "|\\(?\\d+ (rows?|records?)\\b.*|(#|\\*+|©) .*");

  private static final Pattern SENTENCE = Pattern.compile("\\S \\S+ \\S+ \\S");

  /** The most rows of a trailer. */
  private static final int LONGEST_TRAILER = 20;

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

  /**
   * Returns the first cell of the rows at the end that look like totals or remarks: those with a
   * label such as "Total" that no other row has, and those that alone have a single cell.
   */
  static @Nullable ShownCell trailer(List<ColumnCells> columns) {
    int rows = columns.isEmpty() ? 0 : columns.get(0).rows().getRows();
    int[][] codes = new int[columns.size()][];
    ShownCell first = null;
    ShownCell certain = null;
    int row = rows - 1;
    for (; row >= Math.max(0, rows - LONGEST_TRAILER); row--) {
      int field = filledField(columns, codes, row, 0);
      if (field < 0) {
        continue;
      }
      ColumnCells column = columns.get(field);
      int code = codes[field][row];
      String label = new String(column.cells().get(code), UTF_8).strip();
      boolean lone = columns.size() > 1 && filledField(columns, codes, row, field + 1) < 0;
      boolean named = LABELS.matcher(label).matches() || (lone && SENTENCE.matcher(label).find());
      boolean odd =
          lone && (columns.size() > 2 || label.contains(" ")) && !Spellings.isValue(label);
      if (column.counts()[code] > 1 || !(named || odd)) {
        break;
      }
      first = new ShownCell(column.firstLine(code), label);
      certain = named ? first : certain;
    }
    for (; first != null && row >= 0; row--) {
      int field = filledField(columns, codes, row, 0);
      if (field >= 0 && filledField(columns, codes, row, field + 1) < 0) {
        return certain;
      }
    }
    return first;
  }

  /**
   * Returns the first field from one on in which a row has a value, or -1. Unpacks what it needs.
   */
  private static int filledField(List<ColumnCells> columns, int[][] codes, int row, int from) {
    for (int field = from; field < codes.length; field++) {
      codes[field] = codes[field] == null ? columns.get(field).codes() : codes[field];
      ByteStrings cells = columns.get(field).cells();
      for (int at = cells.start(codes[field][row]); at < cells.end(codes[field][row]); at++) {
        if (cells.data()[at] != ' ') {
          return field;
        }
      }
    }
    return -1;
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
