package io.dowser.primitives.refinement;

import static java.util.Objects.requireNonNull;

import io.dowser.avro.ColumnDenials;
import io.dowser.avro.CutPivot;
import io.dowser.avro.Denial;
import io.dowser.avro.EvidenceBlock;
import io.dowser.job.Tasks;
import io.dowser.kernel.Meter;
import io.dowser.kernel.RowMatrix;
import io.dowser.primitives.eqclass.Classes;
import io.dowser.primitives.evidence.EvidenceSpace;
import io.dowser.primitives.evidence.GenEvSet;
import io.dowser.primitives.join.BucketReducer;
import io.dowser.primitives.refinement.internal.ViolationSearch;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Looks for pairs that break denial constraints in the classes of one equality of each, which a
 * shuffle has brought together. It names a column whose classes did not fit whole.
 */
public final class ViolationBucketReducer extends BucketReducer<SpecificRecord> {
  private final Map<Integer, List<Denial>> byColumn = new TreeMap<>();
  private final Set<Integer> cutPivots = new TreeSet<>();
  private final List<EvidenceBlock> found = new ArrayList<>();
  private EvidenceSpace space;
  private Meter meter;

  /** A search keeps arrays as long as a bucket, so there is one at a time. Columns come in turn. */
  private @Nullable ViolationSearch search;

  private int searchedColumn;

  @Override
  protected void setup(Context context) throws IOException {
    space = GenEvSet.space(context);
    meter = Tasks.meter(context);
    for (ColumnDenials each :
        Tasks.broadcast(context, CheckRefinement.CANDIDATES, ColumnDenials.class)) {
      byColumn.put(each.getColumn(), each.getDenials());
    }
  }

  @Override
  protected void take(RowMatrix rows, int column, boolean cut) {
    if (search == null || column != searchedColumn) {
      keepFound();
      search = new ViolationSearch(space, requireNonNull(byColumn.get(column)), meter);
      searchedColumn = column;
    }
    search.within(rows, Classes.whole(rows.rows()).rows());
    if (cut) {
      cutPivots.add(column);
    }
  }

  private void keepFound() {
    if (search != null) {
      found.addAll(search.found().toBlocks());
    }
  }

  @Override
  protected void cleanup(Context context) throws IOException, InterruptedException {
    keepFound();
    Tasks.emitAll(context, found);
    Tasks.emitAll(context, cutPivots.stream().map(CutPivot::new).toList());
  }
}
