package io.dowser.primitives.refinement;

import io.dowser.avro.CutPivot;
import io.dowser.avro.PivotShare;
import io.dowser.job.Tasks;
import io.dowser.kernel.RowMatrix;
import io.dowser.primitives.join.BucketReducer;
import io.dowser.primitives.refinement.internal.PivotPass;
import java.io.IOException;
import java.util.Set;
import java.util.TreeSet;
import org.apache.avro.specific.SpecificRecord;

/**
 * Runs the pivot pass on classes that a shuffle has brought together, and holds no more than those.
 */
public final class PivotReducer extends BucketReducer<SpecificRecord> {
  private final Set<Integer> cutPivots = new TreeSet<>();
  private PivotPass pass;

  @Override
  protected void setup(Context context) throws IOException {
    pass = PivotMapper.newPass(context);
  }

  @Override
  protected void take(RowMatrix rows, int column, boolean cut) {
    pass.run(rows, new PivotShare(column, 0, 1));
    if (cut) {
      cutPivots.add(column);
    }
  }

  @Override
  protected void cleanup(Context context) throws IOException, InterruptedException {
    Tasks.emitAll(context, pass.found().toBlocks());
    for (int pivot : cutPivots) {
      Tasks.emit(context, new CutPivot(pivot));
    }
  }
}
