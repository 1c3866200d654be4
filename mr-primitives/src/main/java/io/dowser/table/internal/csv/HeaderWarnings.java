package io.dowser.table.internal.csv;

import io.dowser.table.internal.csv.Sample.Row;
import java.util.ArrayList;
import java.util.List;

/** The signs that the top of a file is not what it is taken for. They change no reading. */
final class HeaderWarnings {
  private HeaderWarnings() {}

  /**
   * Returns the notices for a sample that begins on the given line, and has a header and maybe a
   * ruler.
   */
  static List<String> of(
      DialectTrial reading, TextOptions options, long firstLine, int headingRows) {
    List<String> doubts = new ArrayList<>();
    Sample sample = reading.sample();
    Row header = sample.rows().get(reading.first());
    Row last = sample.rows().get(sample.rows().size() - 1);
    long line = firstLine + header.line();
    if (headingRows == 1 && HeaderSearch.looksLikeData(sample, reading.first())) {
      doubts.add(
          "line "
              + line
              + " is read as the header, but looks like data. If it is, give --no-header.");
    } else if (options.dropsFrame() && headingRows == 1 && isDashes(sample, reading.first() + 1)) {
      doubts.add(
          "line %s is read as data, but has only dashes. If it underlines the header, remove it."
              .formatted(firstLine + sample.rows().get(reading.first() + 1).line()));
    } else if (HeaderSearch.looksLikeUnits(sample, reading.first() + headingRows)) {
      line = firstLine + sample.rows().get(reading.first() + headingRows).line();
      doubts.add(
          "line %s is read as data, but looks like units or a second header. If it is, give --skip-rows %s --no-header and --names."
              .formatted(line, line));
    }
    if (reading.width() == 1
        && options.delimiter() == null
        && hasOtherSeparator(header.cell(0), last.cell(0))) {
      doubts.add(
          "read as one column. If it has more, give --delimiter, and --skip-rows for a title.");
    }
    if (options.quote() == null
        && header.cell(0).startsWith("'")
        && header.cell(header.width() - 1).endsWith("'")) {
      doubts.add("single quotes are read as text. If they enclose the fields, give --quote \"'\".");
    }
    return doubts;
  }

  /** Returns the notices for a table that a query tool drew. */
  static List<String> ofDrawn(FileStart head) {
    boolean cut =
        head.lines(Sample.MOST_ROWS).stream().anyMatch(line -> line.matches(".*\\.\\.\\. ?\\|.*"));
    return cut
        ? List.of(
            "some cells end in \"...\". If the tool cut them short, different values may seem equal; export them whole.")
        : List.of();
  }

  private static boolean isDashes(Sample sample, int position) {
    return position < sample.rows().size()
        && sample.rows().get(position).width() > 1
        && Sample.isDashes(sample.rows().get(position));
  }

  private static boolean hasOtherSeparator(String header, String row) {
    return row.chars()
        .anyMatch(
            c -> ";|\t".indexOf(c) >= 0 || (" :^~¦§".indexOf(c) >= 0 && header.indexOf(c) >= 0));
  }
}
