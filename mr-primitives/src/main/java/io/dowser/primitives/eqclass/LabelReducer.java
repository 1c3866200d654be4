package io.dowser.primitives.eqclass;

import io.dowser.avro.GroupBlock;
import io.dowser.avro.LabelRequest;
import io.dowser.avro.Route;
import io.dowser.avro.RowBlock;
import io.dowser.job.Tasks;
import io.dowser.kernel.Packed;
import io.dowser.kernel.RowBlocks;
import io.dowser.table.TableAccess;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroValue;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Reducer;

/** Makes one block of the label table. A row that is alone in its class is its own label. */
public final class LabelReducer
    extends Reducer<AvroKey<Route>, AvroValue<GroupBlock>, AvroKey<RowBlock>, NullWritable> {
  private final Map<Integer, Integer> columnOfSet = new HashMap<>();
  private TableAccess table;
  private int blockRows;

  @Override
  protected void setup(Context context) throws IOException {
    table = TableAccess.of(context);
    LabelRequest request = Tasks.broadcast(context, LabelMapper.REQUEST, LabelRequest.class).get(0);
    blockRows = request.getBlockRows();
    request
        .getSets()
        .forEach(set -> columnOfSet.put(set, table.columnCount() + columnOfSet.size()));
  }

  @Override
  protected void reduce(AvroKey<Route> key, Iterable<AvroValue<GroupBlock>> values, Context context)
      throws IOException, InterruptedException {
    long first = key.datum().getGroup() * blockRows;
    int rows = (int) Math.min(blockRows, table.rows() - first);
    int[][] columns = new int[table.columnCount() + columnOfSet.size()][];
    Arrays.setAll(
        columns,
        column -> IntStream.range(0, rows).map(row -> Partitions.labelCode(first + row)).toArray());
    for (AvroValue<GroupBlock> value : values) {
      RowBlock piece = value.datum().getRows();
      long[] ids = RowBlocks.rowIds(piece);
      int offset = columnOfSet.getOrDefault(value.datum().getSet(), 0);
      for (int column = 0; column < piece.getColumns().size(); column++) {
        int[] codes = RowBlocks.column(piece, column);
        for (int row = 0; row < ids.length; row++) {
          columns[offset + column][(int) (ids[row] - first)] = codes[row];
        }
      }
    }
    Tasks.emit(
        context,
        new RowBlock(
            rows,
            first,
            Packed.zeros(rows),
            Arrays.stream(columns).map(Packed::of).toList(),
            null));
    Tasks.meter(context).add((long) rows * columns.length);
  }
}
