package io.dowser.scan.internal.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.avro.internal.ColumnRequest;
import io.dowser.avro.internal.ShownCell;
import io.dowser.table.internal.typed.CellBatch;
import io.dowser.table.internal.values.Spellings;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the rows of a batch that seem not to be data. */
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

  private final List<CellBatch> columns;
  private final long[] lines;
  private final int rows;

  /** Takes the fields of a batch of delimited text, and the line of each row. */
  OddRows(List<CellBatch> columns, long[] lines, int rows) {
    this.columns = columns;
    this.lines = lines;
    this.rows = columns.isEmpty() ? 0 : rows;
  }

  /** Returns the first line whose cells are the names of their columns. */
  @Nullable Long headerLine(List<ColumnRequest> named) {
    byte[] first = rows == 0 ? new byte[0] : named.get(0).getName().getBytes(UTF_8);
    for (int row = 0; row < rows; row++) {
      CellBatch cells = columns.get(0);
      int extra = cells.end(row) - cells.start(row) - first.length;
      byte lead = cells.data()[cells.start(row)];
      if (extra >= 0
          && extra <= MOST_EXTRA_BYTES
          && (lead == first[0] || lead <= ' ')
          && (extra > 0
              || Arrays.equals(
                  cells.data(), cells.start(row), cells.end(row), first, 0, first.length))
          && hasNames(row, named)) {
        return lines[row];
      }
    }
    return null;
  }

  /**
   * Returns the first cell of the rows at the end that look like totals or remarks: those with a
   * label such as "Total" that no other row has, and those that alone have a single cell.
   */
  @Nullable ShownCell trailer() {
    ShownCell first = null;
    ShownCell certain = null;
    int row = rows - 1;
    for (; row >= Math.max(0, rows - LONGEST_TRAILER); row--) {
      int field = filledField(row, 0);
      if (field < 0) {
        continue;
      }
      String label = text(field, row).strip();
      boolean lone = columns.size() > 1 && filledField(row, field + 1) < 0;
      boolean named = LABELS.matcher(label).matches() || (lone && SENTENCE.matcher(label).find());
      boolean odd =
          lone && (columns.size() > 2 || label.contains(" ")) && !Spellings.isValue(label);
      if (!(named || odd)
          || IntStream.range(0, rows)
                  .filter(other -> text(field, other).strip().equals(label))
                  .limit(2)
                  .count()
              > 1) {
        break;
      }
      first = new ShownCell(lines[row], label);
      certain = named ? first : certain;
    }
    for (; first != null && row >= 0; row--) {
      int field = filledField(row, 0);
      if (field >= 0 && filledField(row, field + 1) < 0) {
        return certain;
      }
    }
    return first;
  }

  private boolean hasNames(int row, List<ColumnRequest> named) {
    return IntStream.range(0, columns.size())
        .allMatch(
            field ->
                text(field, row)
                    .replace("\uFEFF", "")
                    .strip()
                    .equals(named.get(field).getName().strip()));
  }

  /** Returns the first field from one on in which a row has a value, or -1. */
  private int filledField(int row, int from) {
    for (int field = from; field < columns.size(); field++) {
      CellBatch cells = columns.get(field);
      for (int at = cells.start(row); at < cells.end(row); at++) {
        if (cells.data()[at] != ' ') {
          return field;
        }
      }
    }
    return -1;
  }

  private String text(int field, int row) {
    CellBatch cells = columns.get(field);
    return new String(cells.data(), cells.start(row), cells.end(row) - cells.start(row), UTF_8);
  }
}
