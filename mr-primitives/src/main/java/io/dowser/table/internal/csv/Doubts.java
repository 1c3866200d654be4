package io.dowser.table.internal.csv;

import io.dowser.table.internal.csv.Sample.Row;
import java.util.ArrayList;
import java.util.List;

/** The signs that the top of a file is not what it is taken for. They change no reading. */
final class Doubts {
  private Doubts() {}

  /** Returns the notices for a sample that begins on the given line, and has a header. */
  static List<String> of(Reading reading, TextOptions options, long firstLine) {
    List<String> doubts = new ArrayList<>();
    Sample sample = reading.sample();
    Row header = sample.rows().get(reading.first());
    Row last = sample.rows().get(sample.rows().size() - 1);
    long line = firstLine + header.line();
    if (HeaderSearch.looksLikeData(sample, reading.first())) {
      doubts.add(
          "line "
              + line
              + " is read as the header, but looks like data. If it is, give --no-header.");
    } else if (HeaderSearch.looksLikeUnits(sample, reading.first() + 1)) {
      line = firstLine + sample.rows().get(reading.first() + 1).line();
      doubts.add(
          "line %s is read as data, but looks like units or a second header. If it is, give --skip-rows %s --no-header and --names."
              .formatted(line, line));
    }
    if (header.width() == 1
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

  private static boolean hasOtherSeparator(String header, String row) {
    return row.chars()
        .anyMatch(
            c -> ";|\t".indexOf(c) >= 0 || (" :^~¦§".indexOf(c) >= 0 && header.indexOf(c) >= 0));
  }
}
