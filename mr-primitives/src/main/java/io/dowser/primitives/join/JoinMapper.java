package io.dowser.primitives.join;

import io.dowser.avro.JoinBlock;
import io.dowser.avro.JoinRequest;
import io.dowser.avro.Route;
import io.dowser.avro.RowBlock;
import io.dowser.job.Tasks;
import io.dowser.kernel.RowBlocks;
import io.dowser.table.TableAccess;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroValue;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Mapper;
import org.apache.hadoop.mapreduce.TaskInputOutputContext;

/** Cuts a block of rows into the groups of a {@link JoinLayout}, and sends each to its cells. */
public final class JoinMapper
    extends Mapper<AvroKey<RowBlock>, NullWritable, AvroKey<Route>, AvroValue<JoinBlock>> {
  private TableAccess table;
  private JoinLayout layout;

  @Override
  protected void setup(Context context) throws IOException {
    table = TableAccess.of(context);
    layout = JoinLayout.from(Tasks.parameter(context, JoinRequest.class));
  }

  @Override
  protected void map(AvroKey<RowBlock> key, NullWritable nothing, Context context)
      throws IOException, InterruptedException {
    RowBlock block = table.project(key.datum());
    send(block, layout, JoinCell.ALL_ROWS, 0, context);
    Tasks.meter(context).add((long) block.getRows() * table.columnCount());
  }

  /** Sends rows through a layout whose cells are numbered from {@code firstCell}. */
  static void send(
      RowBlock block,
      JoinLayout layout,
      int column,
      long firstCell,
      TaskInputOutputContext<?, ?, AvroKey<Route>, AvroValue<JoinBlock>> context)
      throws IOException, InterruptedException {
    int[] groups =
        layout.groups() == 1
            ? new int[block.getRows()]
            : Arrays.stream(RowBlocks.rowIds(block))
                .mapToInt(id -> layout.isJoined(layout.groupOf(id)) ? layout.groupOf(id) : -1)
                .toArray();
    for (Map.Entry<Integer, RowBlock> part : RowBlocks.split(block, groups).entrySet()) {
      for (JoinLayout.Delivery delivery : layout.deliveries(part.getKey())) {
        context.write(
            Tasks.route(firstCell + delivery.cell(), delivery.order(block.getFirstRow())),
            new AvroValue<>(new JoinBlock(delivery.role(), column, part.getValue())));
      }
    }
  }
}
