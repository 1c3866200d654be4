package io.dowser.algorithms.internal.discovery;

import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.internal.AlgorithmChoices;
import io.dowser.algorithms.internal.counting.CrossColumnPlan;
import io.dowser.algorithms.internal.counting.Tolerance;
import io.dowser.algorithms.internal.engine.Next;
import io.dowser.algorithms.internal.engine.Plan;
import io.dowser.algorithms.internal.engine.Step;
import io.dowser.algorithms.internal.rule.RuleKeys;
import io.dowser.algorithms.internal.rule.dc.DcRule;
import io.dowser.algorithms.internal.rule.file.RuleSorter;
import io.dowser.avro.ColumnType;
import io.dowser.avro.Comparison;
import io.dowser.avro.CoverRequest;
import io.dowser.avro.Denial;
import io.dowser.avro.EvidenceRequest;
import io.dowser.avro.Operands;
import io.dowser.primitives.cover.internal.DenialAtoms;
import io.dowser.primitives.evidence.EvidenceSpace;
import io.dowser.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * What a search for denial constraints looks at: its comparisons, which stand in the output order.
 */
public final class DenialSpace implements RuleSpace {
  private final Table table;
  private final EvidenceSpace evidence;
  private final DenialAtoms atoms;
  private final int maxSize;
  private final Tolerance tolerance;

  /**
   * Makes the space.
   *
   * @param comparable tells whether two different columns are compared; their codes must then be
   *     shared
   */
  private DenialSpace(Table table, Settings settings, BiPredicate<Integer, Integer> comparable) {
    List<Comparison> comparisons = new ArrayList<>();
    for (int left = 0; left < table.columnCount(); left++) {
      boolean ordered = table.column(left).getType() != ColumnType.TEXT;
      for (int right = 0; right < table.columnCount(); right++) {
        if (left == right || comparable.test(left, right)) {
          for (Operands rows : left < right ? List.of(Operands.values()) : List.of(Operands.TS)) {
            comparisons.add(new Comparison(left, right, rows, ordered));
          }
        }
      }
    }
    this.table = table;
    this.tolerance = Tolerance.ofPairs(settings, table.rows());
    this.evidence = EvidenceSpace.from(new EvidenceRequest(comparisons, true));
    this.atoms = new DenialAtoms(evidence);
    this.maxSize = settings.get(Option.MAX_SIZE);
  }

  /**
   * Returns a plan for a table's space. With --cross-columns it first aligns the columns' codes.
   */
  public static Plan searchedBy(Table table, Settings settings, Function<DenialSpace, Plan> plan) {
    if (AlgorithmChoices.isApproximate(settings)) {
      Tolerance.checkPairsCanBeCounted(table.rows());
    }
    if (!settings.get(Option.CROSS_COLUMNS)) {
      return plan.apply(withinColumns(table, settings));
    }
    int[] sharedCodes = IntStream.range(table.columnCount(), 2 * table.columnCount()).toArray();
    return new CrossColumnPlan(
        table,
        (aligned, dictionary) ->
            plan.apply(
                new DenialSpace(
                    aligned.select(sharedCodes),
                    settings,
                    (left, right) -> dictionary.areComparable(table, left, right))));
  }

  /** Returns the space in which each column is compared with itself alone. */
  public static DenialSpace withinColumns(Table table, Settings settings) {
    return new DenialSpace(table, settings, (left, right) -> false);
  }

  @Override
  public Table table() {
    return table;
  }

  @Override
  public EvidenceSpace evidence() {
    return evidence;
  }

  @Override
  public CoverRequest coverRequest() {
    return new CoverRequest(evidence.toRecord(), List.of(), maxSize, tolerance.violations(), false);
  }

  public Denial toDenial(int[] cover) {
    return atoms.toDenial(cover, cover.length);
  }

  @Override
  public void addRule(RuleKeys keys, int target, int[] elements, int size, long violations) {
    DcRule.store(keys, atoms.toDenial(elements, size), evidence, violations);
  }

  @Override
  public Next finish(Step step, RuleSorter rules) throws IOException {
    return new Next.Done(tolerance.apply(rules.finish(table.names())));
  }
}
