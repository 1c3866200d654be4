package io.dowser.algorithms.internal.output;

import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes CSV that a spreadsheet reads as data. */
public final class Csv {
  private static final Pattern FORMULA = Pattern.compile("(?s)\\s*[=+\\-@].*|[\\t\\r].*");
  private static final Pattern NUMBER = Pattern.compile("-?[0-9]+(\\.[0-9]+)?([eE][+-]?[0-9]+)?");

  /** Some spreadsheets split cells at semicolons or tabs, so those are quoted too. */
  private static final Pattern PLAIN = Pattern.compile("[^,;\"\\t\\r\\n]*");

  private Csv() {}

  /** Returns one record. A cell that would run as a formula gets an apostrophe in front. */
  public static String line(Stream<String> cells) {
    return cells
        .map(
            cell ->
                FORMULA.matcher(cell).matches() && !NUMBER.matcher(cell).matches()
                    ? "'" + cell
                    : cell)
        .map(cell -> PLAIN.matcher(cell).matches() ? cell : '"' + cell.replace("\"", "\"\"") + '"')
        .collect(Collectors.joining(",", "", "\n"));
  }
}
