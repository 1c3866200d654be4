package io.dowser.algorithms.internal.counting;

import static java.util.Objects.requireNonNull;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.internal.rule.file.RuleFile;
import io.dowser.avro.internal.ColumnNote;
import io.dowser.table.Table;
import io.dowser.table.internal.values.CellFormat;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The columns on which rules are counted: one for each name in the rules, and then a twin for each
 * text column that some rule reads as numbers.
 */
public final class CheckedColumns {
  /**
   * One of the columns.
   *
   * @param position where the source table has it
   * @param spellings the formats in which a constant may be written, besides the plain one
   */
  public record Source(int position, List<CellFormat> spellings, ColumnNote note) {}

  private final Table table;
  private final List<Source> sources;
  private final int named;
  private final Map<RuleFile.Entry, Set<String>> asNumbers;
  private final Map<String, Integer> own = new HashMap<>();
  private final Map<String, Integer> twins = new HashMap<>();

  public CheckedColumns(
      Table source, List<Source> sources, int named, Map<RuleFile.Entry, Set<String>> asNumbers) {
    this.table = source.select(sources.stream().mapToInt(Source::position).toArray());
    this.sources = sources;
    this.named = named;
    this.asNumbers = asNumbers;
    for (int column = 0; column < sources.size(); column++) {
      (column < named ? own : twins).put(table.column(column).getName(), column);
    }
  }

  public Table table() {
    return table;
  }

  /** Returns the columns without the twins, which keys and FDs do not read. */
  public Table withoutTwins() {
    return table.select(IntStream.range(0, named).toArray());
  }

  /** Returns where {@link #table} has a column as a rule reads it. */
  int position(RuleFile.Entry rule, Column column) {
    boolean twin = asNumbers.getOrDefault(rule, Set.of()).contains(column.name());
    return requireNonNull((twin ? twins : own).get(column.name()));
  }

  Source source(int position) {
    return sources.get(position);
  }
}
