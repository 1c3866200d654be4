package io.dowser.algorithms.internal.pairs;

import io.dowser.algorithms.LogicalPlan;
import io.dowser.algorithms.internal.plan.Next;
import io.dowser.algorithms.internal.plan.Plan;
import io.dowser.algorithms.internal.plan.Step;
import io.dowser.algorithms.internal.search.Covers;
import io.dowser.algorithms.internal.search.Primitives;
import io.dowser.algorithms.internal.search.RuleSpace;
import io.dowser.avro.ClassCount;
import io.dowser.avro.EvidenceBlock;
import io.dowser.avro.JoinForm;
import io.dowser.primitives.evidence.GenEvSet;
import io.dowser.primitives.join.Join;
import io.dowser.primitives.sort.Sort;
import io.dowser.table.Table;
import java.io.IOException;

/**
 * FastFDs and FastDC, which differ only in their evidence space.
 *
 * <pre>
 * LDP1: classes = genEQClass(A) for each column;  pairs = join within each class
 * LDP2:                                           pairs = join(table, table)
 * evidence = genEVSet(pairs);  evidence = sort(evidence);  rules = setCover(evidence)
 * </pre>
 */
public final class PairsPlan implements Plan {
  public static final String EVIDENCE = "evidence";
  public static final String SORT = "sort";

  private final RuleSpace space;
  private final LogicalPlan plan;

  public PairsPlan(RuleSpace space, LogicalPlan plan) {
    this.space = space;
    this.plan = plan;
  }

  @Override
  public Next next(Step step) throws IOException {
    Table table = space.table();
    return switch (step.lastStage()) {
      default ->
          plan == LogicalPlan.LDP1
              ? Next.stage(Primitives.CLASSES, Primitives.largeClasses(step, table))
              : genEvSet(Primitives.allPairs(step, table));
      case Primitives.CLASSES -> {
        JoinForm oversized = step.smallMemory() ? JoinForm.NESTED_LOOP : JoinForm.TRIANGLE;
        yield genEvSet(
            Join.withinClasses(table, step.read(ClassCount.class), oversized, step.resources()));
      }
      case EVIDENCE ->
          Next.stage(
              SORT,
              Sort.evidenceBySize(step.conf(), step.files(EvidenceBlock.class), step.resources()));
      case SORT -> Covers.setCover(step, space, step.files(EvidenceBlock.class));
      case Covers.SET_COVER -> Covers.afterJob(step, space);
    };
  }

  private Next genEvSet(Join pairs) {
    return Next.stage(EVIDENCE, GenEvSet.of(pairs, space.evidence()));
  }
}
