package io.dowser.primitives.evidence;

import io.dowser.avro.EvidenceBlock;
import io.dowser.avro.Route;
import io.dowser.avro.RowBlock;
import io.dowser.avro.Window;
import io.dowser.job.Tasks;
import io.dowser.kernel.RowMatrix;
import io.dowser.kernel.internal.Numbers;
import io.dowser.primitives.evidence.internal.LastColumns;
import io.dowser.table.TableAccess;
import java.io.IOException;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroValue;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Mapper;

/**
 * Makes the evidence of neighbours within each column's classes, in the task's first block of rows.
 */
public final class SampleMapper
    extends Mapper<AvroKey<RowBlock>, NullWritable, AvroKey<Route>, AvroValue<EvidenceBlock>> {
  /** The most cells that a task compares, which shortens the block of a wide table. */
  private static final long CELL_BUDGET = 1 << 22;

  @Override
  public void run(Context context) throws IOException, InterruptedException {
    if (context.nextKeyValue()) {
      map(context.getCurrentKey(), context.getCurrentValue(), context);
    }
  }

  @Override
  protected void map(AvroKey<RowBlock> key, NullWritable nothing, Context context)
      throws IOException, InterruptedException {
    TableAccess table = TableAccess.of(context);
    EvidenceSpace space = GenEvSet.space(context);
    RowMatrix rows = RowMatrix.of(table.project(key.datum()), table.nulls());
    rows.truncate(Numbers.clamp(CELL_BUDGET / rows.columns() / space.size(), 1, rows.rows()));
    Neighbours neighbours = new Neighbours(rows, space, Tasks.meter(context));
    EvidenceSets evidence = new EvidenceSets(space.words());
    for (int column = 0; column < rows.columns(); column++) {
      neighbours.compare(new Window(column, 1, 1), evidence);
    }
    if (context.getConfiguration().getBoolean(LastColumns.WANTED, false)) {
      new LastColumns(rows, space).compare(evidence);
    }
    EvidenceMergeReducer.send(evidence, context);
  }
}
