package io.dowser.algorithms.internal.check;

import io.dowser.algorithms.Dependency;
import io.dowser.algorithms.Option;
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
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Checks any number of rules in a few jobs. A stage that no rule needs is left out.
 *
 * <pre>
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

  /**
   * The columns that the rules name, the most selective first, so that a left side begins with
   * small classes.
   */
  private final Table named;

  public CheckPlan(Table whole, RuleFile rules) {
    rules.checkNames(whole.names());
    rules.declarations().checkEncoding(whole);
    if (!rules.entries().stream().allMatch(entry -> RuleColumns.countsRows(entry.rule()))) {
      Tolerance.checkPairsCanBeCounted(whole.rows());
    }
    Set<String> used = rules.columns();
    this.whole = whole;
    this.rules = rules;
    this.named =
        whole.select(
            whole.mostSelectiveFirst(column -> used.contains(whole.column(column).getName())));
  }

  @Override
  public Next next(Step step) throws IOException {
    Constants constants =
        new Constants(
            named,
            RecordFiles.read(
                step.conf(), step.files(CONSTANTS, DictionaryEntry.class), DictionaryEntry.class));
    Translation translation = new Translation(named, constants);
    // Translating first refuses a wrong constant before any job has run.
    List<List<List<Term>>> clauses =
        rules.entries().stream()
            .map(
                entry ->
                    RuleColumns.countsRows(entry.rule())
                        ? List.<List<Term>>of()
                        : translation.clausesOf(entry))
            .toList();
    if (rules.entries().stream().anyMatch(entry -> Translation.crossesColumns(entry.rule()))) {
      return new CrossColumnPlan(
              named, (aligned, dictionary) -> same -> count(step, aligned, clauses, constants))
          .next(step);
    }
    return count(step, named, clauses, constants);
  }

  private Next count(
      Step step, Table withSharedCodes, List<List<List<Term>>> clauses, Constants constants)
      throws IOException {
    if (step.isDue(CONSTANTS, constants.questions())) {
      return Next.stage(
          CONSTANTS, Lookups.values(step.conf(), whole, constants.questions(), step.resources()));
    }
    int listed =
        Math.max(
            CheckReport.SHOWN_OFFENDERS,
            step.settings().has(Option.OUTPUT) ? step.settings().get(Option.MAX_OFFENDERS) : 0);
    DeletionCounts rows = new DeletionCounts(named, listed);
    PairCounts pairs = new PairCounts(withSharedCodes, listed);
    List<Offenders> offenders = new ArrayList<>();
    for (RuleFile.Entry entry : rules.entries()) {
      if (entry.rule() instanceof Dependency.Ucc ucc) {
        offenders.add(rows.ofKey(ucc.columns()));
      } else if (entry.rule() instanceof Dependency.Fd fd) {
        offenders.add(rows.ofFd(fd.lhs(), fd.rhs()));
      } else {
        offenders.add(pairs.of(clauses.get(offenders.size())));
      }
    }
    for (Recount<?> counts : List.of(rows, pairs)) {
      Optional<Next> stage = counts.next(step);
      if (stage.isPresent()) {
        return stage.get();
      }
    }
    return new Verdicts(step, whole, rules.entries(), offenders).next();
  }
}
