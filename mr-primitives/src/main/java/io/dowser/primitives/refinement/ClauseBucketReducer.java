package io.dowser.primitives.refinement;

import static java.util.Objects.requireNonNull;

import io.dowser.avro.Clause;
import io.dowser.avro.CountRequest;
import io.dowser.avro.ViolationCount;
import io.dowser.job.Tasks;
import io.dowser.job.internal.RowMarkers;
import io.dowser.kernel.RowMatrix;
import io.dowser.primitives.refinement.internal.ClauseCounts;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Counts the pairs that meet clauses in the classes of their first equality, which a shuffle has
 * brought together.
 */
public final class ClauseBucketReducer extends WholeClassReducer {
  private final Map<Integer, ClauseCounts> byColumn = new TreeMap<>();
  private RowMarkers markers;

  @Override
  protected void setup(Context context) throws IOException {
    markers = RowMarkers.of(context);
    CountRequest request = Tasks.parameter(context, CountRequest.class);
    Tasks.broadcast(context, CheckRefinement.CANDIDATES, Clause.class).stream()
        .collect(Collectors.groupingBy(CountViolations::firstEquality))
        .forEach(
            (column, clauses) ->
                byColumn.put(
                    column,
                    new ClauseCounts(
                        clauses,
                        request,
                        context.getConfiguration().getInts(ClauseCounts.MARKED),
                        markers::get,
                        Tasks.meter(context))));
  }

  @Override
  void count(RowMatrix rows, int column) {
    requireNonNull(byColumn.get(column)).count(rows, 0);
  }

  @Override
  List<ViolationCount> counts() {
    markers.drain();
    return byColumn.values().stream().flatMap(counts -> counts.counts().stream()).toList();
  }
}
