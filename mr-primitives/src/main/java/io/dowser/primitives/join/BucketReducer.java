package io.dowser.primitives.join;

import io.dowser.avro.JoinBlock;
import io.dowser.avro.Route;
import io.dowser.job.Tasks;
import io.dowser.kernel.RowMatrix;
import io.dowser.table.TableAccess;
import java.io.IOException;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroValue;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Reducer;

/**
 * The reducer of a job that {@link Join#byClass} feeds. It hands a subclass whole classes of one
 * column, as many as fit the task's budget; where a cell has more, its rows are handed over in
 * pieces.
 *
 * @param <T> the type of the records that it writes
 */
public abstract class BucketReducer<T extends SpecificRecord>
    extends Reducer<AvroKey<Route>, AvroValue<JoinBlock>, AvroKey<T>, NullWritable> {

  /**
   * Takes rows of a column's classes.
   *
   * @param cut whether the classes may go on in rows that were handed over before
   */
  protected abstract void take(RowMatrix rows, int column, boolean cut);

  @Override
  protected final void reduce(
      AvroKey<Route> key, Iterable<AvroValue<JoinBlock>> values, Context context)
      throws IOException {
    TableAccess table = TableAccess.of(context);
    long mostRows = 2L * Join.groupRows(Tasks.budgetBytes(context), table.columnCount());
    RowMatrix rows = table.newMatrix();
    int column = 0;
    boolean cut = false;
    for (AvroValue<JoinBlock> value : values) {
      column = value.datum().getColumn();
      if (rows.rows() > 0 && rows.rows() + value.datum().getRows().getRows() > mostRows) {
        take(rows, column, cut);
        rows.truncate(0);
        cut = true;
      }
      rows.add(value.datum().getRows());
    }
    take(rows, column, cut);
  }
}
