package io.dowser.table.internal.csv;

import io.dowser.table.internal.csv.Sample.Row;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Knows the tables of R, whose rows begin with a name for which the header has no field. */
final class RowNames {
  private RowNames() {}

  /** Tells whether a header and the rows below it are such a table. */
  static boolean lead(List<Row> table, Dialect dialect) {
    if (table.size() < 2 || table.get(1).width() != table.get(0).width() + 1) {
      return false;
    }
    Row header = table.get(0);
    List<Row> rows = table.subList(1, table.size());
    Set<String> names = new HashSet<>();
    for (Row row : rows) {
      if (row.width() != header.width() + 1 || row.cell(0).isBlank() || !names.add(row.cell(0))) {
        return false;
      }
    }
    if (header.broken() || header.filled() < header.width()) {
      return false;
    }
    boolean quoted = table.stream().allMatch(Row::quoted);
    if (rows.stream().allMatch(row -> row.endsBy(header.width()))) {
      // These lines end with a separator.
      return false;
    }
    // R pads no cell. A comma too many is likelier that of "Smith, Jo" or "1,200".
    return quoted
        || (rows.size() > 1
            && header.width() > 1
            && HeaderSearch.hasNames(header)
            && (dialect.delimiter() != ',' || isNumbered(rows))
            && rows.stream()
                .flatMap(row -> row.cells().stream())
                .noneMatch(c -> c.startsWith(" ")));
  }

  private static boolean isNumbered(List<Row> rows) {
    return rows.stream().allMatch(row -> row.cell(0).matches("[1-9][0-9]*"));
  }
}
