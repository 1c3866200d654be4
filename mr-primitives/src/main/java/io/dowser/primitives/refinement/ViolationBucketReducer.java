package io.dowser.primitives.refinement;

import static java.util.Objects.requireNonNull;

import io.dowser.avro.ColumnDenials;
import io.dowser.avro.CutPivot;
import io.dowser.job.Tasks;
import io.dowser.kernel.RowMatrix;
import io.dowser.primitives.eqclass.Classes;
import io.dowser.primitives.evidence.EvidenceSpace;
import io.dowser.primitives.evidence.GenEvSet;
import io.dowser.primitives.join.BucketReducer;
import io.dowser.primitives.refinement.internal.ViolationSearch;
import java.io.IOException;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.avro.specific.SpecificRecord;

/**
 * Looks for pairs that break denial constraints in the classes of one equality of each, which a
 * shuffle has brought together. It names a column whose classes did not fit whole.
 */
public final class ViolationBucketReducer extends BucketReducer<SpecificRecord> {
  private final Map<Integer, ViolationSearch> byColumn = new TreeMap<>();
  private final Set<Integer> cutPivots = new TreeSet<>();

  @Override
  protected void setup(Context context) throws IOException {
    EvidenceSpace space = GenEvSet.space(context);
    for (ColumnDenials each :
        Tasks.broadcast(context, CheckRefinement.CANDIDATES, ColumnDenials.class)) {
      byColumn.put(
          each.getColumn(), new ViolationSearch(space, each.getDenials(), Tasks.meter(context)));
    }
  }

  @Override
  protected void take(RowMatrix rows, int column, boolean cut) {
    requireNonNull(byColumn.get(column)).within(rows, Classes.whole(rows.rows()).rows());
    if (cut) {
      cutPivots.add(column);
    }
  }

  @Override
  protected void cleanup(Context context) throws IOException, InterruptedException {
    for (ViolationSearch search : byColumn.values()) {
      Tasks.emitAll(context, search.found().toBlocks());
    }
    Tasks.emitAll(context, cutPivots.stream().map(CutPivot::new).toList());
  }
}
