package io.dowser.algorithms.internal.counting;

import static java.util.Objects.requireNonNull;

import io.dowser.algorithms.internal.engine.Next;
import io.dowser.algorithms.internal.engine.Stage;
import io.dowser.algorithms.internal.engine.Step;
import io.dowser.algorithms.internal.input.InputFiles;
import io.dowser.avro.FoundRow;
import io.dowser.avro.internal.ShownRow;
import io.dowser.job.RecordFiles;
import io.dowser.table.Table;
import io.dowser.table.internal.lookup.Lookups;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Fetches rows for a person to see, with their files and lines, in two stages. */
public final class ShownRows {

  private final Table table;
  private final Set<Long> ids = new TreeSet<>();
  private final Map<Long, ShownRow> shown = new HashMap<>();

  public ShownRows(Table table) {
    this.table = table;
  }

  public void ask(long id) {
    ids.add(id);
  }

  /**
   * Returns the next stage. Once there is none, the rows can be read.
   *
   * @param withValues if false, every value is left null
   */
  public Optional<Next> next(Step step, boolean withValues) throws IOException {
    if (step.isDue(Stage.ROWS, ids)) {
      return Optional.of(
          Next.stage(
              Stage.ROWS,
              Lookups.rows(
                  table, ids.stream().mapToLong(Long::longValue).toArray(), step.resources())));
    }
    List<FoundRow> rows =
        RecordFiles.read(step.conf(), step.files(Stage.ROWS, FoundRow.class), FoundRow.class);
    ValueLookup values = new ValueLookup(table);
    for (int column = 0; withValues && column < table.columnCount(); column++) {
      for (FoundRow row : rows) {
        values.ask(column, row.getCodes().get(column));
      }
    }
    Optional<Next> next = values.next(step);
    for (FoundRow row : rows) {
      List<String> cells =
          IntStream.range(0, table.columnCount())
              .mapToObj(column -> values.get(column, row.getCodes().get(column)))
              .toList();
      shown.put(
          row.getId(),
          new ShownRow(
              InputFiles.trueName(table.description().getSources().get(row.getSource())),
              row.getLine(),
              cells));
    }
    return next;
  }

  public ShownRow get(long id) {
    return requireNonNull(shown.get(id));
  }
}
