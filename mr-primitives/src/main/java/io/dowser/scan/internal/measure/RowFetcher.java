package io.dowser.scan.internal.measure;

import io.dowser.avro.internal.FetchedRows;
import io.dowser.avro.internal.RowCells;
import io.dowser.scan.Batch;
import io.dowser.scan.Measure;
import io.dowser.scan.internal.batch.TypedBatch;
import java.util.ArrayList;
import java.util.List;

/** Keeps some cells of each row that it gets. It is for a scan of a few wanted rows. */
public final class RowFetcher implements Measure<FetchedRows> {
  private final List<Integer> columns;
  private final List<RowCells> rows;

  public RowFetcher(FetchedRows record) {
    columns = record.getColumns();
    rows = new ArrayList<>(record.getRows());
  }

  @Override
  public void add(Batch batch) {
    for (int row = 0; row < batch.rows(); row++) {
      rows.add(TypedBatch.of(batch).cells(row, columns));
    }
  }

  @Override
  public void merge(FetchedRows other) {
    rows.addAll(other.getRows());
  }

  @Override
  public FetchedRows record() {
    return new FetchedRows(columns, rows);
  }
}
