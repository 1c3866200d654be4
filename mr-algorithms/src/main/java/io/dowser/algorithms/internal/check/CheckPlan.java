package io.dowser.algorithms.internal.check;

import static java.util.Objects.requireNonNull;

import io.dowser.algorithms.Dependency;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.internal.encode.TextAsNumbers;
import io.dowser.algorithms.internal.plan.Next;
import io.dowser.algorithms.internal.plan.Plan;
import io.dowser.algorithms.internal.plan.Step;
import io.dowser.algorithms.internal.rules.RuleColumns;
import io.dowser.algorithms.internal.rules.RuleFile;
import io.dowser.algorithms.internal.search.CrossColumnPlan;
import io.dowser.algorithms.internal.search.Primitives;
import io.dowser.algorithms.internal.search.Tolerance;
import io.dowser.avro.DictionaryEntry;
import io.dowser.avro.Term;
import io.dowser.job.RecordFiles;
import io.dowser.primitives.refinement.internal.Offenders;
import io.dowser.table.Table;
import io.dowser.table.internal.lookup.Lookups;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Checks any number of rules in a few jobs. A stage that no rule needs is left out.
 *
 * <pre>
 * survey               what a text column's values look like, if a rule orders it against a number
 * sort-numbers,        codes for its cells as numbers
 *   renumber
 * align, realign       shared codes, if a rule compares two columns
 * constants            the place of each constant among its column's codes
 * deletions            FDs and keys; with small memory, behind a shuffle on their first columns
 * deletions-by-group   with small memory, those whose classes did not fit that way
 * pairs                ODs and DCs; with small memory, behind a shuffle on their first equalities
 * validate             with small memory, whether those hold that have none, or whose classes did not fit
 * pairs-by-triangle    with small memory, those of them that are not shown to hold
 * rows, values         what the offending rows hold, and where they stand
 * </pre>
 */
public final class CheckPlan implements Plan {
  /** What stands for the algorithm of a check, and so names its workflow. */
  public static final String NAME = "check";

  static final String CONSTANTS = "constants";
  public static final List<String> STAGES =
      List.of(
          TextAsNumbers.SURVEY,
          TextAsNumbers.SORT,
          TextAsNumbers.RENUMBER,
          CrossColumnPlan.ALIGN,
          CrossColumnPlan.REALIGN,
          CONSTANTS,
          DeletionCounts.DELETIONS,
          DeletionCounts.BY_GROUP,
          PairCounts.PAIRS,
          Primitives.VALIDATE,
          PairCounts.BY_TRIANGLE,
          ShownRows.ROWS,
          Values.STAGE);

  private final Table whole;
  private final RuleFile rules;

  public CheckPlan(Table whole, RuleFile rules) {
    rules.checkNames(whole.names());
    if (!rules.entries().stream().allMatch(entry -> RuleColumns.countsRows(entry.rule()))) {
      Tolerance.checkPairsCanBeCounted(whole.rows());
    }
    this.whole = whole;
    this.rules = rules;
  }

  @Override
  public Next next(Step step) throws IOException {
    RuleReadings readings = new RuleReadings(whole, rules, step);
    Optional<Next> reading = readings.next();
    if (reading.isPresent()) {
      return reading.get();
    }
    CheckedColumns columns = readings.columns();
    Constants constants =
        new Constants(
            columns,
            RecordFiles.read(
                step.conf(), step.files(CONSTANTS, DictionaryEntry.class), DictionaryEntry.class));
    // Translating first refuses a wrong constant before any job has counted.
    Map<RuleFile.Entry, Clauses> clauses = new HashMap<>();
    for (RuleFile.Entry entry : rules.entries()) {
      if (!RuleColumns.countsRows(entry.rule())) {
        Translation translation = new Translation(columns, constants, entry);
        clauses.put(entry, new Clauses(translation.clauses(), translation.clausesOnNulls()));
      }
    }
    Counting counting = new Counting(step, readings, columns, clauses, constants);
    if (rules.entries().stream().anyMatch(entry -> Translation.crossesColumns(entry.rule()))) {
      return new CrossColumnPlan(
              columns.table(), (aligned, dictionary) -> same -> count(counting, aligned))
          .next(step);
    }
    return count(counting, columns.table());
  }

  private Next count(Counting counting, Table withSharedCodes) throws IOException {
    Step step = counting.step();
    List<DictionaryEntry> questions = counting.constants().questions();
    if (step.isDue(CONSTANTS, questions)) {
      return Next.stage(
          CONSTANTS,
          Lookups.values(step.conf(), counting.columns().table(), questions, step.resources()));
    }
    int listed =
        Math.max(
            CheckReport.SHOWN_OFFENDERS,
            step.settings().has(Option.OUTPUT) ? step.settings().get(Option.MAX_OFFENDERS) : 0);
    DeletionCounts rows = new DeletionCounts(counting.columns().withoutTwins(), listed);
    PairCounts pairs = new PairCounts(withSharedCodes, listed);
    List<Offenders> offenders = new ArrayList<>();
    for (RuleFile.Entry entry : rules.entries()) {
      if (entry.rule() instanceof Dependency.Ucc ucc) {
        offenders.add(rows.ofKey(ucc.columns()));
      } else if (entry.rule() instanceof Dependency.Fd fd) {
        offenders.add(rows.ofFd(fd.lhs(), fd.rhs()));
      } else {
        offenders.add(pairs.of(requireNonNull(counting.clauses().get(entry)).ofRule()));
      }
    }
    List<Verdicts.Counted> counted = new ArrayList<>();
    for (RuleFile.Entry entry : rules.entries()) {
      Map<String, Offenders> withNulls = new LinkedHashMap<>();
      Clauses clauses = counting.clauses().get(entry);
      if (clauses != null) {
        clauses
            .onNulls()
            .forEach((column, terms) -> withNulls.put(column, pairs.of(List.of(terms))));
      }
      counted.add(new Verdicts.Counted(entry.rule(), offenders.get(counted.size()), withNulls));
    }
    for (Recount<?> counts : List.of(rows, pairs)) {
      Optional<Next> stage = counts.next(step);
      if (stage.isPresent()) {
        return stage.get();
      }
    }
    return new Verdicts(step, whole, counting.readings(), counted).next();
  }

  private record Clauses(List<List<Term>> ofRule, Map<String, List<Term>> onNulls) {}

  private record Counting(
      Step step,
      RuleReadings readings,
      CheckedColumns columns,
      Map<RuleFile.Entry, Clauses> clauses,
      Constants constants) {}
}
