package io.dowser.algorithms.internal.pivot;

import io.dowser.algorithms.internal.plan.Next;
import io.dowser.algorithms.internal.plan.Plan;
import io.dowser.algorithms.internal.plan.Step;
import io.dowser.algorithms.internal.search.Covers;
import io.dowser.algorithms.internal.search.SearchSpace;
import io.dowser.avro.PivotRequest;
import io.dowser.job.Resources;
import io.dowser.primitives.evidence.EvidenceSets;
import io.dowser.primitives.evidence.GenEvSet;
import io.dowser.primitives.join.Join;
import io.dowser.primitives.refinement.CheckRefinement;
import io.dowser.table.Table;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.fs.Path;

/**
 * Exact in two jobs: <em>sample</em> gives seed evidence, and <em>pivot-pass</em> adds what refutes
 * every false candidate that is left. On a short table <em>all-pairs</em> gives the same in one.
 */
public final class PivotPlan implements Plan {
  public static final String SAMPLE = "sample";
  public static final String PIVOT_PASS = "pivot-pass";
  public static final String ALL_PAIRS = "all-pairs";

  public static final List<String> STAGES = List.of(SAMPLE, PIVOT_PASS, ALL_PAIRS);

  /** The Hadoop setting for the most rows at which all pairs are compared. */
  public static final String ALL_PAIRS_ROWS = "dowser.pivot.all-pairs-rows";

  private final SearchSpace space;

  public PivotPlan(SearchSpace space) {
    this.space = space;
  }

  @Override
  public Next next(Step step) throws IOException {
    Table table = space.table();
    Resources resources = step.resources();
    if (step.lastStage().equals(Step.START)) {
      return isShort(step)
          ? Next.stage(ALL_PAIRS, GenEvSet.of(Join.triangle(table, resources), space.evidence()))
          : Next.stage(SAMPLE, GenEvSet.sample(table, space.evidence(), resources));
    }
    EvidenceSets evidence = space.noEvidence();
    GenEvSet.read(step.conf(), step.output(), evidence);
    if (step.lastStage().equals(SAMPLE)) {
      PivotRequest request = new PivotRequest(space.targets(), space.maxSize());
      return Next.stage(PIVOT_PASS, CheckRefinement.pivotPass(table, request, evidence, resources));
    }
    for (Path sample : step.outputs(SAMPLE)) {
      GenEvSet.read(step.conf(), sample, evidence);
    }
    return Covers.inDriver(step, space, evidence);
  }

  /**
   * The pass's trees grow fast with the columns, so the wider a table, the longer pairs are
   * cheaper.
   */
  private boolean isShort(Step step) {
    long columns = space.columns();
    long limit = Math.max(1000, Math.min(20_000, 2 * columns * columns));
    return space.table().rows() <= step.conf().getLong(ALL_PAIRS_ROWS, limit);
  }
}
