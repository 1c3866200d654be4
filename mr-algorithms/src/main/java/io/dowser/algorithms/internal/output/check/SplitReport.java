package io.dowser.algorithms.internal.output.check;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.SplitRows;
import io.dowser.algorithms.internal.engine.RunPaths;
import io.dowser.algorithms.internal.input.RowSplit;
import io.dowser.avro.internal.Answer;
import io.dowser.avro.internal.SplitCount;
import io.dowser.avro.internal.SplitTable;
import io.dowser.internal.JsonWriter;
import io.dowser.internal.Messages;
import io.dowser.job.RecordFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** How many rows of each table {@code --split} wrote where. There are no tables without it. */
public record SplitReport(List<SplitTable> tables) {
  /** Reads it from the answer of a run, or of one of its tables. */
  public static SplitReport read(Configuration conf, Answer answer) throws IOException {
    List<SplitTable> tables = new ArrayList<>();
    for (Path file : answer.getFiles().stream().map(Path::new).toList()) {
      for (SplitTable table : RecordFiles.read(conf, List.of(file), SplitTable.class)) {
        table.setFolder(RunPaths.around(file).locate(table.getFolder()));
        tables.add(table);
      }
    }
    return new SplitReport(tables);
  }

  /** Returns the totals of all tables, if the rows were split. */
  public Optional<SplitRows> total() {
    SplitCount sum = RowSplit.sum(tables.stream().map(SplitTable::getCount).toList());
    return tables.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new SplitRows(sum.getGood(), sum.getBad(), sum.getUnreadable(), unfit().isEmpty()));
  }

  /** Says where the rows went, and whether the good ones may go on. */
  Optional<String> sentence() {
    List<String> unfit = unfit();
    return total()
        .map(
            rows ->
                "Split: %s in good/, %s in bad/ and %s in unreadable/. good/ is %s."
                    .formatted(
                        Messages.count(rows.good(), "row"),
                        Messages.digits(rows.bad()),
                        Messages.digits(rows.unreadable()),
                        rows.fit()
                            ? "fit to go on"
                            : "NOT fit to go on, since moving rows cannot mend "
                                + String.join("; ", unfit)));
  }

  /** Adds to a verdict's object the counts of its table. */
  void writeJson(JsonWriter json, String table) {
    for (SplitTable own : tables) {
      if (own.getTable().equals(table)) {
        json.name("split")
            .begin()
            .put("good", own.getCount().getGood())
            .put("bad", own.getCount().getBad())
            .put("unreadable", own.getCount().getUnreadable())
            .put("fit", unfit().isEmpty())
            .end();
      }
    }
  }

  private List<String> unfit() {
    return tables.stream()
        .flatMap(
            table ->
                table.getUnfit().stream()
                    .map(
                        rule ->
                            table.getTable().isEmpty()
                                ? rule
                                : rule + " of " + Column.named(table.getTable())))
        .toList();
  }
}
