package io.dowser.primitives.refinement;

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
 * Counts violations class by class. That needs whole classes, so it names a column whose classes
 * were cut.
 */
abstract class WholeClassReducer extends BucketReducer<SpecificRecord> {
  private final Set<Integer> cutPivots = new TreeSet<>();

  abstract void count(RowMatrix rows, int column);

  abstract List<ViolationCount> counts();

  /** Tells whether counts of cut classes, which are too low, are of any use. */
  boolean wantsPieces() {
    return false;
  }

  @Override
  protected final void take(RowMatrix rows, int column, boolean cut) {
    if (cut) {
      cutPivots.add(column);
    }
    if (!cutPivots.contains(column) || wantsPieces()) {
      count(rows, column);
    }
  }

  @Override
  protected final void cleanup(Context context) throws IOException, InterruptedException {
    Tasks.emitAll(context, counts());
    for (int pivot : cutPivots) {
      Tasks.emit(context, new CutPivot(pivot));
    }
  }
}
