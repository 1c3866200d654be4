package io.dowser.primitives.refinement;

import io.dowser.avro.Clause;
import io.dowser.avro.CountRequest;
import io.dowser.avro.ViolationCount;
import io.dowser.job.Tasks;
import io.dowser.job.internal.RowMarkers;
import io.dowser.primitives.join.JoinReducer;
import io.dowser.primitives.join.PairVisitor;
import io.dowser.primitives.refinement.internal.ClauseCounts;
import java.io.IOException;
import java.util.List;

/** Counts the pairs that meet clauses in the cells of a triangle join. */
public final class ClauseReducer extends JoinReducer<ViolationCount> {
  private RowMarkers markers;
  private ClauseCounts counts;

  @Override
  protected void setup(Context context) throws IOException {
    List<Clause> clauses = Tasks.broadcast(context, CheckRefinement.CANDIDATES, Clause.class);
    markers = RowMarkers.of(context);
    counts =
        new ClauseCounts(
            clauses,
            Tasks.parameter(context, CountRequest.class),
            context.getConfiguration().getInts(ClauseCounts.MARKED),
            markers::get,
            Tasks.meter(context));
  }

  @Override
  protected PairVisitor visitor(int column) {
    return counts;
  }

  @Override
  protected void cleanup(Context context) throws IOException, InterruptedException {
    markers.drain();
    Tasks.emitAll(context, counts.counts());
  }
}
