package io.dowser.algorithms.internal.check;

import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.internal.OptionText;
import io.dowser.algorithms.internal.plan.Next;
import io.dowser.algorithms.internal.plan.Step;
import io.dowser.algorithms.internal.rules.RuleColumns;
import io.dowser.algorithms.internal.rules.RuleFile;
import io.dowser.algorithms.internal.search.Tolerance;
import io.dowser.avro.internal.Answer;
import io.dowser.avro.internal.CheckSummary;
import io.dowser.avro.internal.Offence;
import io.dowser.avro.internal.RuleVerdict;
import io.dowser.job.RecordFiles;
import io.dowser.primitives.refinement.internal.Offenders;
import io.dowser.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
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
    ShownRows shown = new ShownRows(table);
    for (Offenders rule : offenders) {
      rule.partners().keySet().forEach(shown::ask);
      rule.partners().values().forEach(shown::ask);
    }
    Optional<Next> lookup = shown.next(step, true);
    return lookup.isPresent() ? lookup.get() : finish(shown);
  }

  private Next finish(ShownRows shown) throws IOException {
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
        new Answer(
            List.of(file.toString()), table.names(), (long) verdicts.size(), 0L, summary, null));
  }
}
