package io.dowser.primitives.refinement;

import io.dowser.avro.Candidate;
import io.dowser.avro.CountRequest;
import io.dowser.avro.CutPivot;
import io.dowser.avro.ViolationCount;
import io.dowser.job.Tasks;
import io.dowser.kernel.RowMatrix;
import io.dowser.primitives.join.BucketReducer;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.avro.specific.SpecificRecord;

/**
 * Counts the violations of FDs and keys in the classes of their first columns, which a shuffle has
 * brought together.
 */
public final class DeletionBucketReducer extends BucketReducer<SpecificRecord> {
  private final Set<Integer> cutPivots = new TreeSet<>();
  private Deletions deletions;

  @Override
  protected void setup(Context context) throws IOException {
    List<Candidate> candidates =
        Tasks.broadcast(context, CheckRefinement.CANDIDATES, Candidate.class);
    deletions =
        new Deletions(
            candidates, Tasks.parameter(context, CountRequest.class), Tasks.meter(context));
  }

  @Override
  protected void take(RowMatrix rows, int column, boolean cut) {
    if (cut) {
      cutPivots.add(column);
    } else if (!cutPivots.contains(column)) {
      deletions.addClasses(rows, column);
    }
  }

  @Override
  protected void cleanup(Context context) throws IOException, InterruptedException {
    for (ViolationCount count : deletions.counts()) {
      Tasks.emit(context, count);
    }
    for (int pivot : cutPivots) {
      Tasks.emit(context, new CutPivot(pivot));
    }
  }
}
