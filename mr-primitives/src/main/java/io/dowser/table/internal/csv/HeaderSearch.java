package io.dowser.table.internal.csv;

import io.dowser.table.internal.csv.Sample.Row;
import io.dowser.table.internal.values.Cell;
import io.dowser.table.internal.values.Spellings;
import java.util.List;

/** Tells titles, headers, units and data apart. Where the signs are weak, the first row heads. */
final class HeaderSearch {
  static final int LONGEST_TITLE = 30;

  /** This many rows show what a column holds. */
  private static final int ROWS_COMPARED = 20;

  private HeaderSearch() {}

  /** Returns the position of the first row that is no title or remark above the table. */
  static int firstTableRow(Sample sample) {
    List<Row> rows = sample.rows();
    int width = Sample.usualWidth(sample.from(Math.min(LONGEST_TITLE, rows.size() / 2)));
    int last = Math.min(LONGEST_TITLE, rows.size() - 2);
    int header = 0;
    while (header <= last && mayBeTitle(rows.get(header), rows.get(header + 1), width)) {
      header++;
    }
    if (header == 0 || header > last || width < 2 || rows.get(header).width() < width - 1) {
      return 0;
    }
    if (sample.hasRulerAt(header + 1)) {
      return header;
    }
    Row row = rows.get(header);
    Row top = rows.get(0);
    boolean padded = top.width() >= width;
    boolean names = hasNames(row);
    if (names && !Sample.valueFields(below(sample, header)).isEmpty()) {
      return header;
    }
    if (row.afterGap() || isRemark(top)) {
      return names || !padded ? header : 0;
    }
    // With semicolons or bars, the file is also a sound CSV of one column of lists.
    int delimiter = sample.dialect().delimiter();
    boolean sentence = !padded && top.cell(0).strip().contains(" ");
    return names && sentence && (delimiter == ',' || delimiter == '\t') ? header : 0;
  }

  /** Tells whether a row has a number or date wherever the rows below it do. */
  static boolean looksLikeData(Sample sample, int position) {
    Row row = sample.rows().get(position);
    if (row.cells().stream().noneMatch(Spellings::isValue)) {
      return false;
    }
    List<String> cells = over(row, below(sample, position));
    return (!cells.isEmpty() || position + 1 == sample.rows().size())
        && cells.stream().allMatch(Spellings::isValue);
  }

  /** Tells whether a row has no number or date, and words above some. */
  static boolean looksLikeUnits(Sample sample, int position) {
    List<Row> below = below(sample, position);
    if (below.size() < 2) {
      return false;
    }
    Row row = sample.rows().get(position);
    return row.cells().stream().noneMatch(Spellings::isValue) && !over(row, below).isEmpty();
  }

  /** Returns the cells of a row that are not missing and stand above numbers or dates. */
  private static List<String> over(Row row, List<Row> below) {
    return Sample.valueFields(below).stream()
        .map(row::cell)
        .filter(cell -> !Cell.isMissing(cell))
        .toList();
  }

  private static List<Row> below(Sample sample, int position) {
    List<Row> rows = sample.from(position + 1);
    return rows.subList(0, Math.min(rows.size(), ROWS_COMPARED));
  }

  private static boolean mayBeTitle(Row row, Row next, int width) {
    boolean narrow = row.width() < width;
    return (row.filled() == 1 && !row.cell(0).isBlank())
        || (2 * row.filled() < width && !row.cell(0).isBlank())
        || (narrow && row.width() < width - 1 && next.afterGap())
        || (row.width() != width && isRemark(row));
  }

  private static boolean isRemark(Row row) {
    return row.cell(0).startsWith("#");
  }

  static boolean hasNames(Row row) {
    List<String> filled = row.cells().stream().filter(cell -> !cell.isBlank()).toList();
    return filled.stream().noneMatch(cell -> Spellings.isValue(cell) || Cell.isMissing(cell))
        && filled.stream().distinct().count() == filled.size();
  }
}
