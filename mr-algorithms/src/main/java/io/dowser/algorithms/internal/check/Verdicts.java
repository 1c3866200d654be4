package io.dowser.algorithms.internal.check;

import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.internal.OptionText;
import io.dowser.algorithms.internal.encode.InputFiles;
import io.dowser.algorithms.internal.plan.Next;
import io.dowser.algorithms.internal.plan.Step;
import io.dowser.algorithms.internal.rules.RuleColumns;
import io.dowser.algorithms.internal.rules.RuleFile;
import io.dowser.algorithms.internal.search.Tolerance;
import io.dowser.avro.DictionaryEntry;
import io.dowser.avro.FoundRow;
import io.dowser.avro.internal.Answer;
import io.dowser.avro.internal.CheckSummary;
import io.dowser.avro.internal.Offence;
import io.dowser.avro.internal.RuleVerdict;
import io.dowser.avro.internal.ShownRow;
import io.dowser.job.RecordFiles;
import io.dowser.kernel.internal.Bytes;
import io.dowser.primitives.refinement.Offenders;
import io.dowser.table.Table;
import io.dowser.table.internal.lookup.Lookups;
import io.dowser.table.internal.values.CellFormats;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;

/** The end of a check: it fetches the offending rows, and stores a verdict for each rule. */
final class Verdicts {
  private final Step step;
  private final Table table;
  private final List<RuleFile.Entry> rules;
  private final List<Offenders> offenders;

  Verdicts(Step step, Table table, List<RuleFile.Entry> rules, List<Offenders> offenders) {
    this.step = step;
    this.table = table;
    this.rules = rules;
    this.offenders = offenders;
  }

  Next next() throws IOException {
    Set<Long> ids = new TreeSet<>();
    for (Offenders rule : offenders) {
      ids.addAll(rule.partners().keySet());
      ids.addAll(rule.partners().values());
    }
    if (CheckPlan.isDue(step, CheckPlan.ROWS, ids)) {
      return Next.stage(
          CheckPlan.ROWS,
          Lookups.rows(table, ids.stream().mapToLong(Long::longValue).toArray(), step.resources()));
    }
    List<FoundRow> rows =
        RecordFiles.read(step.conf(), step.files(CheckPlan.ROWS, FoundRow.class), FoundRow.class);
    List<DictionaryEntry> codes =
        rows.stream()
            .flatMap(
                row ->
                    IntStream.range(0, table.columnCount()).mapToObj(column -> cell(row, column)))
            .filter(cell -> cell.get(1) > 0)
            .distinct()
            .map(
                cell ->
                    new DictionaryEntry(cell.get(0), cell.get(1), ByteBuffer.allocate(0), false))
            .toList();
    if (CheckPlan.isDue(step, CheckPlan.VALUES, codes)) {
      return Next.stage(
          CheckPlan.VALUES, Lookups.values(step.conf(), table, codes, step.resources()));
    }
    return finish(show(rows));
  }

  private List<Integer> cell(FoundRow row, int column) {
    return List.of(table.view().getColumns().get(column), row.getCodes().get(column));
  }

  private Map<Long, ShownRow> show(List<FoundRow> rows) throws IOException {
    Map<List<Integer>, String> values = new HashMap<>();
    RecordFiles.forEach(
        step.conf(),
        step.files(CheckPlan.VALUES, DictionaryEntry.class),
        DictionaryEntry.class,
        entry ->
            values.put(
                List.of(entry.getColumn(), entry.getCode()),
                CellFormats.show(
                    table.description().getColumns().get(entry.getColumn()).getType(),
                    Bytes.copyOf(entry.getKey()))));
    Map<Long, ShownRow> shown = new HashMap<>();
    for (FoundRow row : rows) {
      List<String> cells =
          IntStream.range(0, table.columnCount())
              .mapToObj(column -> values.get(cell(row, column)))
              .toList();
      shown.put(
          row.getId(),
          new ShownRow(
              InputFiles.name(table.description().getSources().get(row.getSource())),
              row.getLine(),
              cells));
    }
    return shown;
  }

  private Next finish(Map<Long, ShownRow> shown) throws IOException {
    Settings settings = step.settings();
    Tolerance inRows = Tolerance.ofRows(settings, table.rows());
    Tolerance inPairs = Tolerance.ofPairs(settings, table.rows());
    List<RuleVerdict> verdicts = new ArrayList<>();
    for (RuleFile.Entry entry : rules) {
      Offenders found = offenders.get(verdicts.size());
      boolean alone = RuleColumns.isOnOneRow(entry.rule());
      List<Offence> offences = new ArrayList<>();
      found
          .partners()
          .forEach(
              (row, partner) ->
                  offences.add(new Offence(shown.get(row), alone ? null : shown.get(partner))));
      boolean holds =
          found.violations()
              <= (RuleColumns.countsRows(entry.rule()) ? inRows : inPairs).violations();
      verdicts.add(new RuleVerdict(entry.rule().toString(), found.violations(), holds, offences));
    }
    Path file = new Path(step.folder(), "verdicts.avro");
    RecordFiles.write(step.conf(), file, verdicts);
    List<String> types =
        IntStream.range(0, table.columnCount())
            .mapToObj(table::column)
            .map(
                column ->
                    table
                        .description()
                        .getFormats()
                        .getOrDefault(column.getName(), OptionText.of(column.getType())))
            .toList();
    CheckSummary summary =
        new CheckSummary(
            table.rows(),
            verdicts.stream().filter(verdict -> !verdict.getHolds()).count(),
            OptionText.of(table.nulls()),
            settings.get(Option.MAX_ERROR).toPlainString(),
            types);
    return new Next.Done(
        new Answer(List.of(file.toString()), table.names(), (long) verdicts.size(), 0L, summary));
  }
}
