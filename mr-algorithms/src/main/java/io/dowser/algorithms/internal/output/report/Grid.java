package io.dowser.algorithms.internal.output.report;

import io.dowser.algorithms.internal.rule.Spelling;
import io.dowser.internal.Messages;
import java.util.List;
import java.util.stream.IntStream;

/** A table of the report. Every cell is plain text, which the template escapes. */
record Grid(String label, List<Cell> head, List<Row> rows) {
  /**
   * A cell.
   *
   * @param style number, code, wrong, or the empty string
   * @param order the number by which it sorts, or the empty string if its text does
   */
  record Cell(String text, String style, String order) {
    static Cell text(String text) {
      return new Cell(text, "", "");
    }

    static Cell code(String text) {
      return new Cell(text, "code", "");
    }

    static Cell number(long number) {
      return number(Messages.digits(number), (double) number);
    }

    static Cell number(String text, double order) {
      return new Cell(text, "number", Spelling.number(order));
    }
  }

  record Row(List<Cell> cells) {}

  /** Makes a table whose headings are aligned as its first row is. */
  static Grid of(String label, List<String> head, List<List<Cell>> rows) {
    List<Cell> headings =
        IntStream.range(0, head.size())
            .mapToObj(
                i ->
                    new Cell(
                        head.get(i),
                        !rows.isEmpty() && rows.get(0).get(i).style().equals("number")
                            ? "number"
                            : "",
                        ""))
            .toList();
    return new Grid(label, headings, rows.stream().map(Row::new).toList());
  }
}
