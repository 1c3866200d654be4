package io.dowser.table.internal.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.table.internal.values.Cell;
import io.dowser.table.internal.values.Spellings;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The first records of a file as one dialect reads them, without the blank and the bare ones.
 *
 * @param strayQuotes whether a quote stands where the dialect gives it no meaning
 * @param counted whether a row count was found below them, and left out
 */
record Sample(Dialect dialect, List<Sample.Row> rows, boolean strayQuotes, boolean counted) {
  static final int MOST_ROWS = 200;

  /**
   * One record.
   *
   * @param line the line on which it begins, from 0
   * @param afterGap whether a blank or bare line stands before it
   * @param broken whether its quotes make no sense; then its first line is its one cell
   * @param quoted whether its first cell is
   */
  record Row(List<String> cells, long line, boolean afterGap, boolean broken, boolean quoted) {
    int width() {
      return cells.size();
    }

    String cell(int field) {
      return field < cells.size() ? cells.get(field) : "";
    }

    int filled() {
      int filled = 0;
      for (String cell : cells) {
        filled += cell.isBlank() ? 0 : 1;
      }
      return filled;
    }

    /** Tells whether all cells from a field on are empty. */
    boolean endsBy(int field) {
      return cells.stream().skip(field).allMatch(String::isBlank);
    }
  }

  /** Reads the start of a file. Unless that is all of it, the last record may be cut short. */
  static Sample of(FileStart start, Dialect dialect) throws IOException {
    byte[] head = start.bytes();
    boolean whole = start.whole();
    CsvScanner scanner =
        new CsvScanner(new ByteArrayInputStream(head), dialect, 0, head.length + 1);
    List<Row> rows = new ArrayList<>();
    boolean afterGap = false;
    boolean strayQuotes = false;
    while (rows.size() < MOST_ROWS) {
      try {
        if (!scanner.next() || (!whole && scanner.offset() == head.length)) {
          break;
        }
        if (!scanner.isBare()) {
          strayQuotes |= scanner.hasStrayQuote();
          boolean quoted = scanner.isQuoted(0);
          List<String> cells = new ArrayList<>();
          for (int field = 0; field < scanner.fields(); field++) {
            cells.add(scanner.text(field));
          }
          rows.add(new Row(cells, scanner.line(), afterGap, false, quoted));
          afterGap = false;
        } else {
          afterGap = true;
        }
      } catch (CsvFault fault) {
        if ((!whole && fault.isUnfinished()) || !scanner.skipLine()) {
          break;
        }
        rows.add(
            new Row(
                List.of(new String(scanner.typed(), UTF_8)), scanner.line(), false, true, false));
      }
    }
    return new Sample(dialect, rows, strayQuotes, start.counted());
  }

  /** Returns the rows from a position on. */
  List<Row> from(int position) {
    return rows.subList(Math.min(position, rows.size()), rows.size());
  }

  /** Tells whether the row at a position is the dashes that a query tool prints under a header. */
  boolean hasRulerAt(int position) {
    if (position < 1 || position >= rows.size() || !isDashes(rows.get(position))) {
      return false;
    }
    Row header = rows.get(position - 1);
    Row ruler = rows.get(position);
    boolean covers = true;
    int shortest = Integer.MAX_VALUE;
    for (int field = 0; field < header.filled(); field++) {
      int dashes = ruler.cell(field).strip().length();
      covers &= dashes >= header.cell(field).strip().length();
      shortest = Math.min(shortest, dashes);
    }
    // Where dashes stand for missing values, other cells have them too.
    boolean alone =
        from(position + 1).stream()
            .allMatch(row -> row.cells().stream().noneMatch(Sample::isDashes));
    boolean single = ruler.cells().stream().allMatch(cell -> cell.strip().length() <= 1);
    return ruler.width() == header.width()
        && ruler.width() > 1
        && ruler.line() == header.line() + 1
        && (covers ? !single || counted : shortest >= 3 && alone);
  }

  static boolean isDashes(Row row) {
    return !row.quoted()
        && row.endsBy(row.filled())
        && row.cells().stream().limit(row.filled()).allMatch(Sample::isDashes);
  }

  private static boolean isDashes(String cell) {
    return cell.indexOf('-') >= 0 && cell.strip().matches(":?-+:?");
  }

  /** Returns the most frequent width, the earliest if several are, or 0 for no rows. */
  static int usualWidth(List<Row> rows) {
    Map<Integer, Integer> counts = new LinkedHashMap<>();
    for (Row row : rows) {
      counts.put(row.width(), counts.getOrDefault(row.width(), 0) + (row.broken() ? 0 : 1));
    }
    int usual = 0;
    int most = -1;
    for (Map.Entry<Integer, Integer> count : counts.entrySet()) {
      if (count.getValue() > most) {
        usual = count.getKey();
        most = count.getValue();
      }
    }
    return usual;
  }

  /** Returns the fields in which the rows have numbers or dates, and nothing else. */
  static List<Integer> valueFields(List<Row> rows) {
    List<Integer> fields = new ArrayList<>();
    int width = usualWidth(rows);
    for (int field = 0; field < width; field++) {
      int values = 0;
      for (int row = 0; row < rows.size() && values >= 0; row++) {
        String cell = rows.get(row).cell(field);
        values = Cell.isMissing(cell) ? values : Spellings.isValue(cell) ? values + 1 : -1;
      }
      if (values > 0) {
        fields.add(field);
      }
    }
    return fields;
  }
}
