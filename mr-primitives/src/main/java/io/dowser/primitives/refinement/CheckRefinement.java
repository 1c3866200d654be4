package io.dowser.primitives.refinement;

import io.dowser.avro.EvidenceBlock;
import io.dowser.avro.PivotRequest;
import io.dowser.avro.PivotShare;
import io.dowser.job.JobSpec;
import io.dowser.job.Resources;
import io.dowser.primitives.evidence.EvidenceMergeReducer;
import io.dowser.primitives.evidence.EvidenceSets;
import io.dowser.table.Table;
import java.util.ArrayList;
import java.util.List;

/** Builds the jobs of checkRefinement. */
public final class CheckRefinement {
  private CheckRefinement() {}

  /**
   * Runs the {@link PivotPass}. It writes {@link EvidenceBlock} records that, with the seeds,
   * refute every false candidate but an FD or a key with an empty left side.
   */
  public static JobSpec pivotPass(
      Table table, PivotRequest request, EvidenceSets seeds, Resources resources) {
    int shares = resources.workers();
    List<List<PivotShare>> tasks = new ArrayList<>();
    for (int share = 0; share < shares; share++) {
      List<PivotShare> task = new ArrayList<>();
      if (share == 0 && request.getTargets().stream().anyMatch(Targets::isOrder)) {
        task.add(new PivotShare(PivotPass.NO_PIVOT, 0, 1));
      }
      for (int pivot = 0; pivot < table.columnCount() && request.getMaxSize() > 0; pivot++) {
        if (table.agreeingPairs(pivot) > 0) {
          task.add(new PivotShare(pivot, share, shares));
        }
      }
      tasks.add(task);
    }
    JobSpec job =
        table
            .broadcastTo(JobSpec.of(PivotMapper.class, resources))
            .tasks(tasks)
            .broadcast(PivotMapper.REQUEST, List.of(request))
            .broadcast(PivotMapper.SEEDS, seeds.toBlocks());
    return EvidenceMergeReducer.addTo(
        job, Targets.space(request.getTargets(), table.columnCount()));
  }
}
