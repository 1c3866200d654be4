package io.dowser.primitives.refinement;

import io.dowser.avro.Clause;
import io.dowser.avro.CountRequest;
import io.dowser.avro.ViolationCount;
import io.dowser.job.Tasks;
import io.dowser.job.internal.RowMarkers;
import io.dowser.kernel.RowMatrix;
import io.dowser.primitives.refinement.internal.ClauseCounts;
import java.io.IOException;
import java.util.List;

/** Counts the pairs that meet clauses, on a table that it holds whole. It needs no reducer. */
public final class ClauseMapper extends BatchMapper<Clause, ViolationCount> {
  @Override
  List<ViolationCount> process(List<Clause> clauses, RowMatrix table, Context context)
      throws IOException {
    RowMarkers markers = RowMarkers.of(context);
    ClauseCounts counts =
        new ClauseCounts(
            clauses,
            Tasks.parameter(context, CountRequest.class),
            context.getConfiguration().getInts(ClauseCounts.MARKED),
            markers::get,
            Tasks.meter(context));
    counts.count(table, 0);
    markers.drain();
    return counts.counts();
  }
}
