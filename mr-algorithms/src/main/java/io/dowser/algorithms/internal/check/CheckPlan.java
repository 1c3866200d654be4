package io.dowser.algorithms.internal.check;

import io.dowser.algorithms.Option;
import io.dowser.algorithms.internal.plan.Next;
import io.dowser.algorithms.internal.plan.Plan;
import io.dowser.algorithms.internal.plan.Step;
import io.dowser.algorithms.internal.rules.RuleFile;
import io.dowser.algorithms.internal.search.CrossColumnPlan;
import io.dowser.avro.Candidate;
import io.dowser.avro.Clause;
import io.dowser.avro.CountRequest;
import io.dowser.avro.CutPivot;
import io.dowser.avro.DictionaryEntry;
import io.dowser.avro.ViolationCount;
import io.dowser.job.RecordFiles;
import io.dowser.primitives.refinement.CountViolations;
import io.dowser.primitives.refinement.Offenders;
import io.dowser.table.Table;
import io.dowser.table.internal.lookup.Lookups;
import java.io.IOException;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Checks any number of rules in a few jobs. A stage that no rule needs is left out.
 *
 * <pre>
 * align, realign       shared codes, if a rule compares two columns
 * constants            the place of each constant among its column's codes
 * deletions            FDs and keys; with small memory, behind a shuffle on their first columns
 * deletions-by-group   with small memory, those whose classes did not fit that way
 * pairs                ODs and DCs; with small memory, behind a shuffle on their first equalities
 * pairs-by-triangle    with small memory, those that have none, or whose classes did not fit
 * rows, values         what the offending rows hold, and where they stand
 * </pre>
 */
public final class CheckPlan implements Plan {
  /** What stands for the algorithm of a check, and so names its workflow. */
  public static final String NAME = "check";

  static final String CONSTANTS = "constants";
  static final String DELETIONS = "deletions";
  static final String BY_GROUP = "deletions-by-group";
  static final String PAIRS = "pairs";
  static final String BY_TRIANGLE = "pairs-by-triangle";
  static final String ROWS = "rows";
  static final String VALUES = "values";

  public static final List<String> STAGES =
      List.of(
          CrossColumnPlan.ALIGN,
          CrossColumnPlan.REALIGN,
          CONSTANTS,
          DELETIONS,
          BY_GROUP,
          PAIRS,
          BY_TRIANGLE,
          ROWS,
          VALUES);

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
    Set<String> used = rules.columns();
    this.whole = whole;
    this.rules = rules;
    this.named =
        whole.select(
            IntStream.range(0, whole.columnCount())
                .filter(column -> used.contains(whole.column(column).getName()))
                .boxed()
                .sorted(Comparator.comparingLong(whole::agreeingPairs))
                .mapToInt(Integer::intValue)
                .toArray());
  }

  @Override
  public Next next(Step step) throws IOException {
    Constants constants =
        new Constants(
            named,
            RecordFiles.read(
                step.conf(), step.files(CONSTANTS, DictionaryEntry.class), DictionaryEntry.class));
    Translation translation = new Translation(named, constants, rules.entries());
    if (rules.entries().stream().anyMatch(entry -> Translation.crossesColumns(entry.rule()))) {
      return new CrossColumnPlan(
              named, (aligned, dictionary) -> same -> count(step, aligned, translation, constants))
          .next(step);
    }
    return count(step, named, translation, constants);
  }

  private Next count(Step step, Table withSharedCodes, Translation translation, Constants constants)
      throws IOException {
    if (isDue(step, CONSTANTS, constants.questions())) {
      return Next.stage(
          CONSTANTS, Lookups.values(step.conf(), whole, constants.questions(), step.resources()));
    }
    int offenders =
        Math.max(
            CheckReport.SHOWN_OFFENDERS,
            step.settings().has(Option.OUTPUT) ? step.settings().get(Option.MAX_OFFENDERS) : 0);
    CountRequest request = new CountRequest(Long.MAX_VALUE, offenders);
    CountViolations rows = new CountViolations(named, request, step.resources());
    List<Candidate> sides = translation.sides();
    if (isDue(step, DELETIONS, sides)) {
      return Next.stage(
          DELETIONS,
          step.smallMemory() ? rows.deletionsByFirstColumn(sides) : rows.deletionsFromData(sides));
    }
    Set<Integer> cutSides = cutPivots(step, DELETIONS);
    List<Candidate> sidesAgain =
        sides.stream()
            .filter(
                each ->
                    cutSides.contains(each.getSide().getColumns().stream().findFirst().orElse(-1)))
            .toList();
    if (isDue(step, BY_GROUP, sidesAgain)) {
      return Next.stage(BY_GROUP, rows.deletionsByGroupBy(sidesAgain));
    }
    CountViolations pairs = new CountViolations(withSharedCodes, request, step.resources());
    List<Clause> clauses = translation.clauses();
    if (isDue(step, PAIRS, clauses)) {
      return Next.stage(
          PAIRS,
          step.smallMemory() ? pairs.pairsByFirstEquality(clauses) : pairs.pairsFromData(clauses));
    }
    Set<Integer> cutClauses = cutPivots(step, PAIRS);
    Set<Integer> rulesAgain =
        clauses.stream()
            .filter(each -> cutClauses.contains(CountViolations.firstEquality(each)))
            .map(Clause::getRule)
            .collect(Collectors.toSet());
    if (isDue(step, BY_TRIANGLE, rulesAgain)) {
      return Next.stage(
          BY_TRIANGLE,
          pairs.pairsByTriangle(
              clauses.stream().filter(each -> rulesAgain.contains(each.getRule())).toList()));
    }
    Map<String, Set<Integer>> voided =
        Map.of(
            DELETIONS,
            sidesAgain.stream().map(each -> each.getSide().getId()).collect(Collectors.toSet()),
            PAIRS,
            rulesAgain);
    return new Verdicts(step, whole, rules.entries(), add(step, translation, voided, offenders))
        .next();
  }

  static boolean isDue(Step step, String stage, Collection<?> work) {
    return !work.isEmpty() && step.outputs(stage).isEmpty();
  }

  /**
   * Returns the columns by whose classes a stage could not count. Among them -1 stands for no
   * column.
   */
  private static Set<Integer> cutPivots(Step step, String stage) throws IOException {
    Set<Integer> cut = new HashSet<>(step.smallMemory() ? Set.of(-1) : Set.of());
    RecordFiles.forEach(
        step.conf(),
        step.files(stage, CutPivot.class),
        CutPivot.class,
        pivot -> cut.add(pivot.getPivot()));
    return cut;
  }

  /** Adds up the counts of each rule, but for those of a stage that a later one has made again. */
  private List<Offenders> add(
      Step step, Translation translation, Map<String, Set<Integer>> voided, int limit)
      throws IOException {
    Map<List<Object>, Offenders> found = new HashMap<>();
    for (String stage : List.of(DELETIONS, BY_GROUP, PAIRS, BY_TRIANGLE)) {
      RecordFiles.forEach(
          step.conf(),
          step.files(stage, ViolationCount.class),
          ViolationCount.class,
          count -> {
            if (!voided.getOrDefault(stage, Set.of()).contains(count.getRule())) {
              found
                  .computeIfAbsent(Translation.identity(count), unused -> new Offenders(limit))
                  .add(count);
            }
          });
    }
    Offenders none = new Offenders(0);
    return IntStream.range(0, rules.entries().size())
        .mapToObj(rule -> found.getOrDefault(translation.identity(rule), none))
        .toList();
  }
}
