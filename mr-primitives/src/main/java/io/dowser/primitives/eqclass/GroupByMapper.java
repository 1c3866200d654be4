package io.dowser.primitives.eqclass;

import io.dowser.avro.ColumnSet;
import io.dowser.avro.GroupBlock;
import io.dowser.avro.Route;
import io.dowser.avro.RowBlock;
import io.dowser.job.Tasks;
import io.dowser.kernel.Meter;
import io.dowser.kernel.RowBlocks;
import io.dowser.kernel.internal.Lists;
import io.dowser.primitives.eqclass.internal.KeyBuckets;
import io.dowser.table.TableAccess;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroValue;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Mapper;

/** Sends the rows of a block, for each column set, to the bucket of their key. */
public final class GroupByMapper
    extends Mapper<AvroKey<RowBlock>, NullWritable, AvroKey<Route>, AvroValue<GroupBlock>> {
  static final String SETS = "sets";

  private TableAccess table;
  private List<ColumnSet> sets;

  @Override
  protected void setup(Context context) throws IOException {
    table = TableAccess.of(context);
    sets = Tasks.broadcast(context, SETS, ColumnSet.class);
  }

  @Override
  protected void map(AvroKey<RowBlock> key, NullWritable nothing, Context context)
      throws IOException, InterruptedException {
    RowBlock block = table.project(key.datum());
    Meter meter = Tasks.meter(context);
    long firstGroup = 0;
    for (ColumnSet set : sets) {
      int[] columns = Lists.toInts(set.getColumns());
      int buckets = KeyBuckets.count(table.rows(), columns.length, Tasks.budgetBytes(context));
      int[] labels = KeyBuckets.of(block, columns, table.nulls(), buckets);
      for (Map.Entry<Integer, RowBlock> part :
          RowBlocks.split(RowBlocks.project(block, columns), labels).entrySet()) {
        context.write(
            Tasks.route(firstGroup + part.getKey(), block.getFirstRow()),
            new AvroValue<>(new GroupBlock(set.getId(), part.getValue())));
      }
      firstGroup += buckets;
      meter.add((long) block.getRows() * columns.length);
    }
  }
}
