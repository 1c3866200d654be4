package io.dowser.primitives.refinement;

import io.dowser.avro.Denial;
import io.dowser.avro.EvidenceBlock;
import io.dowser.job.Tasks;
import io.dowser.primitives.evidence.GenEvSet;
import io.dowser.primitives.join.JoinReducer;
import io.dowser.primitives.join.PairVisitor;
import io.dowser.primitives.refinement.internal.ViolationSearch;
import java.io.IOException;

/** Looks among the pairs of a join for those that break denial constraints. */
public final class ViolationReducer extends JoinReducer<EvidenceBlock> {
  private ViolationSearch search;

  @Override
  protected void setup(Context context) throws IOException {
    search =
        new ViolationSearch(
            GenEvSet.space(context),
            Tasks.broadcast(context, CheckRefinement.CANDIDATES, Denial.class),
            Tasks.meter(context));
  }

  @Override
  protected PairVisitor visitor(int column) {
    return search;
  }

  @Override
  protected void cleanup(Context context) throws IOException, InterruptedException {
    Tasks.emitAll(context, search.found().toBlocks());
  }
}
