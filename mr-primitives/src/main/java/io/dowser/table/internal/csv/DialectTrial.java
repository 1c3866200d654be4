package io.dowser.table.internal.csv;

import io.dowser.InputException;
import io.dowser.table.internal.csv.Sample.Row;
import io.dowser.table.internal.csv.TextOptions.Style;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One way to read the start of a file, and how well that goes.
 *
 * @param first the position in the sample of the header, or of the first row if there is none
 * @param agreement the share of the rows from there on that are as wide as that one
 * @param rowNames whether each row begins with a field that the header lacks, as in R
 */
record DialectTrial(Sample sample, int first, double agreement, boolean rowNames) {
  private static final String DELIMITERS = ",;\t|\u0001";

  /**
   * Returns the reading that makes a table of the text.
   *
   * @param delimiter the separator, if it is known
   * @param usual the separator of the files before this one, which settles a tie
   */
  static DialectTrial best(
      FileStart head, TextOptions options, @Nullable Integer delimiter, @Nullable Integer usual)
      throws IOException {
    if (delimiter != null) {
      return with(delimiter, head, options);
    }
    DialectTrial comma = with(usual == null ? ',' : usual, head, options);
    List<DialectTrial> tables = new ArrayList<>(comma.width() > 1 ? List.of(comma) : List.of());
    DialectTrial fallback = comma;
    for (int i = 0; i < DELIMITERS.length(); i++) {
      char other = DELIMITERS.charAt(i);
      if (other != comma.dialect().delimiter() && !comma.outranks(other) && head.contains(other)) {
        DialectTrial reading = with(other, head, options);
        if (reading.width() > 1 && reading.agreement > 0.5) {
          tables.add(reading);
        } else if (reading.width() > fallback.width() && reading.isRagged(options)) {
          fallback = reading;
        }
      }
    }
    if (tables.isEmpty() && options.dropsFrame() && head.contains(' ') && fallback.width() < 2) {
      DialectTrial spaced = with(' ', head, options);
      if (spaced.isSpacedTable()) {
        return spaced;
      }
    }
    Comparator<DialectTrial> worstFirst =
        Comparator.comparingDouble(DialectTrial::agreement)
            .thenComparing(reading -> reading.first == 0)
            .thenComparing(reading -> !reading.rowNames)
            .thenComparing(reading -> !reading.sample.strayQuotes());
    if (tables.size() < 2) {
      return tables.isEmpty() ? fallback : tables.get(0);
    }
    tables.sort(worstFirst.reversed());
    DialectTrial best = tables.get(0);
    DialectTrial next = tables.get(1);
    // A tab after each separator only lines the columns up.
    boolean linedUp =
        next.dialect().delimiter() == '\t' && head.follows('\t', best.dialect().delimiter());
    if (worstFirst.compare(best, next) == 0 && usual == null && !linedUp) {
      throw new InputException(
          "%s reads as a table both with %s and with %s between the fields. Name the right one with --delimiter."
              .formatted(
                  head.file(),
                  Dialect.show(best.dialect().delimiter()),
                  Dialect.show(next.dialect().delimiter())));
    }
    return best;
  }

  Dialect dialect() {
    return sample.dialect();
  }

  /** Returns the width of the first row of the table. */
  int width() {
    return sample.rows().isEmpty() ? 0 : sample.rows().get(first).width() + (rowNames ? 1 : 0);
  }

  /** Returns the conventions that the user named, or that the file shows. */
  Style style(TextOptions options, String fileName) {
    if (options.style() != null) {
      return options.style();
    }
    if (dialect().delimiter() == Dialect.HIVE_DELIMITER) {
      return Style.HIVE;
    }
    List<Row> rows = sample.rows();
    boolean barAfterEach =
        dialect().delimiter() == '|'
            && first == 0
            && !rows.isEmpty()
            && rows.stream()
                .allMatch(
                    row ->
                        row.width() > 1 && row.endsBy(row.width() - 1) && !row.cell(0).isEmpty());
    // Each table of TPC-H begins with a key, and no header does.
    return barAfterEach
            && (fileName.contains(".tbl")
                || rows.stream().allMatch(row -> row.cell(0).matches("[0-9]+")))
        ? Style.TPCH
        : Style.CSV;
  }

  /** Tells whether the first row shows the separator, whatever the others do. */
  private boolean isRagged(TextOptions options) {
    return sample.rows().get(first).filled() > 1
        && (!options.noHeader() || options.padsShortRows());
  }

  /** Tells whether spaces separate the fields, as R and sqlcmd write them if not told otherwise. */
  private boolean isSpacedTable() {
    return width() > 1
        && (sample.hasRulerAt(first + 1)
            || (agreement == 1 && first == 0 && sample.rows().get(0).quoted()));
  }

  /**
   * Tells whether this reading is flawless, and another separator could not even split the header.
   */
  private boolean outranks(char other) {
    return agreement == 1
        && first == 0
        && width() > 1
        && sample.rows().get(0).cells().stream().allMatch(cell -> cell.indexOf(other) < 0);
  }

  /** Reads by RFC 4180, and tries other quoting only if that fails and the other does not. */
  private static DialectTrial with(int delimiter, FileStart head, TextOptions options)
      throws IOException {
    boolean unquoted =
        options.style() == null
            ? delimiter == Dialect.HIVE_DELIMITER
            : options.style() != Style.CSV;
    int usualQuote = unquoted || delimiter == '"' ? Dialect.NONE : '"';
    int quote = options.quote() == null ? usualQuote : options.quote();
    // To escape a quote with a quote is to double it, which needs no escape.
    int escape =
        options.escape() == null || options.escape() == quote ? Dialect.NONE : options.escape();
    List<Dialect> others = new ArrayList<>();
    if (options.escape() == null && head.contains('\\')) {
      others.add(new Dialect(delimiter, quote, '\\'));
    }
    if (options.quote() == null && delimiter == '\t' && head.contains('"')) {
      others.add(new Dialect(delimiter, Dialect.NONE, escape));
    }
    DialectTrial plain = of(head.sample(new Dialect(delimiter, quote, escape)), options);
    for (int i = 0; plain.agreement < 1 && i < others.size(); i++) {
      DialectTrial other = of(head.sample(others.get(i)), options);
      if (other.agreement == 1 && other.sample.rows().size() > 1) {
        return other;
      }
    }
    return plain;
  }

  private static DialectTrial of(Sample sample, TextOptions options) {
    boolean headed =
        !options.noHeader()
            && (options.style() == null
                ? sample.dialect().delimiter() != Dialect.HIVE_DELIMITER
                : options.style() == Style.CSV);
    int first = options.skipRows() == null && headed ? HeaderSearch.firstTableRow(sample) : 0;
    List<Row> rows = sample.from(first);
    if (headed && options.dropsFrame() && RowNames.lead(rows, sample.dialect())) {
      return new DialectTrial(sample, first, 1, true);
    }
    int agreeing = 0;
    for (Row row : rows) {
      Row top = rows.get(0);
      int shared = Math.min(row.width(), top.width());
      boolean fits =
          row.width() == top.width() || (shared > 1 && row.endsBy(shared) && top.endsBy(shared));
      agreeing += fits && !row.broken() ? 1 : 0;
    }
    return new DialectTrial(
        sample, first, rows.isEmpty() ? 0 : (double) agreeing / rows.size(), false);
  }
}
