package io.dowser.primitives.join;

import io.dowser.avro.JoinBlock;
import io.dowser.avro.Route;
import io.dowser.job.Tasks;
import io.dowser.table.TableAccess;
import java.io.IOException;
import java.util.Iterator;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroValue;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Reducer;

/**
 * The reducer of every join of rows. A subclass says what is done with the pairs, and writes its
 * results in {@code cleanup}.
 *
 * @param <T> the type of the records that it writes
 */
public abstract class JoinReducer<T extends SpecificRecord>
    extends Reducer<AvroKey<Route>, AvroValue<JoinBlock>, AvroKey<T>, NullWritable> {

  /**
   * Returns what takes the pairs of one cell.
   *
   * @param column the column that all pairs of the cell share, or {@link JoinCell#ALL_ROWS}
   */
  protected abstract PairVisitor visitor(int column);

  @Override
  protected final void reduce(
      AvroKey<Route> key, Iterable<AvroValue<JoinBlock>> values, Context context)
      throws IOException {
    TableAccess table = TableAccess.of(context);
    Iterator<AvroValue<JoinBlock>> blocks = values.iterator();
    JoinBlock first = blocks.next().datum();
    int batchRows = Join.groupRows(Tasks.budgetBytes(context), table.columnCount());
    JoinCell cell =
        new JoinCell(table.newMatrix(), first.getColumn(), batchRows, visitor(first.getColumn()));
    cell.add(first);
    blocks.forEachRemaining(block -> cell.add(block.datum()));
    cell.flush();
  }
}
