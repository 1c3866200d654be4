package io.dowser.table.internal.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The top of a table that a query tool drew for reading: a header over a {@link Ruler}, in a box or
 * not.
 *
 * @param title the number of lines above the heading
 * @param heading the lines from there to the first row
 * @param names the header's cells, or none if there is no header
 * @param delimiter a bar or a space, whichever stands between the cells
 */
record DrawnTable(
    int title, List<String> heading, String ruler, List<String> names, int fields, int delimiter) {
  /** This many rows show whether the table is what it seems. */
  private static final int ROWS_TRIED = 20;

  /**
   * Looks for such a table.
   *
   * @param delimiter the separator, if it is known
   */
  static Optional<DrawnTable> find(FileStart head, boolean headed, @Nullable Integer delimiter)
      throws IOException {
    List<String> lines = head.lines(HeaderSearch.LONGEST_TITLE + ROWS_TRIED);
    int rule = 0;
    while (rule < lines.size() && !Ruler.isRule(lines.get(rule))) {
      rule++;
    }
    if (rule == lines.size() || rule > HeaderSearch.LONGEST_TITLE) {
      return Optional.empty();
    }
    if (String.join("", lines.subList(0, rule)).chars().filter(c -> c == '"').count() % 2 == 1) {
      // The drawing is the text of a quoted field.
      return Optional.empty();
    }
    DrawnTable table =
        Ruler.isBorder(lines.get(rule))
            ? boxed(lines, rule, headed)
            : headed && rule > 0 ? underlined(head, lines, rule) : null;
    return Optional.ofNullable(table)
        .filter(found -> delimiter == null || delimiter == found.delimiter);
  }

  private static @Nullable DrawnTable boxed(List<String> lines, int top, boolean headed)
      throws IOException {
    Ruler ruler = new Ruler(lines.get(top), false);
    List<String> first = top + 1 < lines.size() ? cells(ruler, lines.get(top + 1)) : List.of();
    if (first.isEmpty() || lines.subList(0, top).stream().anyMatch(line -> line.contains("|"))) {
      return null;
    }
    boolean ruled = top + 2 < lines.size() && Ruler.isRule(lines.get(top + 2));
    List<String> heading = lines.subList(top, top + (!headed ? 1 : ruled ? 3 : 2));
    return new DrawnTable(
        top, heading, lines.get(top), headed ? first : List.of(), first.size(), '|');
  }

  private static @Nullable DrawnTable underlined(FileStart head, List<String> lines, int rule)
      throws IOException {
    String dashes = lines.get(rule);
    String header = lines.get(rule - 1);
    Ruler ruler = new Ruler(dashes, false);
    List<String> names = cells(ruler, header);
    List<String> title = lines.subList(0, rule - 1);
    List<String> rows = lines.subList(rule + 1, lines.size());
    boolean fits;
    if (ruler.hasBars()) {
      // With bars in the ruler and none around it, this is delimited text, and may have quotes.
      fits =
          (ruler.isBoxed() || !dashes.contains("|"))
              && (dashes.contains("--") || !dashes.contains("-"))
              && title.stream().noneMatch(line -> line.contains("|") || line.contains("│"));
    } else {
      fits =
          title.stream().allMatch(line -> line.isBlank() || Footer.isChatter(line))
              && isUnderlined(head, header, dashes, rows, ruler.columns());
    }
    if (!fits || names.stream().allMatch(String::isEmpty)) {
      return null;
    }
    if (!ruler.hasBars()
        && rows.size() > 1
        && Ruler.isRule(rows.get(1))
        && rows.get(1).strip().length() >= Math.max(3, rows.get(0).strip().length())) {
      throw new InputException(
          head.file()
              + " has two headers with dashes under them, so each row seems to take several lines. Export it as CSV or with a larger line size, or give --no-frame.");
    }
    return new DrawnTable(
        rule - 1,
        List.of(header, dashes),
        dashes,
        names,
        names.size(),
        ruler.hasBars() ? '|' : ' ');
  }

  /** Tells whether dashes with no bars are a ruler, and neither a row nor a title's underline. */
  private static boolean isUnderlined(
      FileStart head, String header, String dashes, List<String> rows, int columns) {
    if (dashes.contains(":")
        || dashes.strip().length() < Math.max(2, header.stripTrailing().length())) {
      return false;
    }
    if (columns > 1) {
      // sqlcmd -W separates the cells with one space, and does not line them up.
      boolean unpadded =
          !header.contains("  ")
              && header.equals(header.strip())
              && header.length() == dashes.length()
              && rows.stream()
                  .anyMatch(row -> !row.isEmpty() && !Ruler.isRule(row) && !linesUp(row, dashes));
      return !unpadded;
    }
    boolean indented = header.startsWith(" ") && rows.stream().allMatch(row -> row.startsWith(" "));
    boolean plain =
        rows.stream().allMatch(row -> row.chars().noneMatch(c -> ",;\t|".indexOf(c) >= 0));
    boolean counted = head.counted() && header.chars().noneMatch(c -> ",;|".indexOf(c) >= 0);
    return counted
        || indented
        || (plain && rows.stream().noneMatch(row -> row.strip().equals(dashes.strip())));
  }

  private static boolean linesUp(String row, String dashes) {
    int last = dashes.lastIndexOf(' ');
    for (int at = 0; at <= last; at++) {
      if (dashes.charAt(at) == ' ' && (at >= row.length() || row.charAt(at) != ' ')) {
        return false;
      }
    }
    return true;
  }

  /** Returns the cells of a line, or none if it does not fit the ruler. */
  private static List<String> cells(Ruler ruler, String line) throws IOException {
    byte[] bytes = line.getBytes(UTF_8);
    CsvScanner scanner =
        new CsvScanner(new ByteArrayInputStream(bytes), Dialect.LINES, 0, bytes.length + 1);
    List<String> cells = new ArrayList<>();
    try {
      if (ruler.columns() <= CsvScanner.MOST_FIELDS
          && scanner.next()
          && ruler.cut(scanner) == null) {
        for (int field = 0; field < scanner.fields(); field++) {
          cells.add(scanner.text(field));
        }
      }
      return cells;
    } catch (CsvFault notALine) {
      return List.of();
    }
  }
}
