package io.dowser.primitives.sort;

import io.dowser.avro.ByteStringList;
import io.dowser.avro.KeyBlock;
import io.dowser.avro.Route;
import io.dowser.job.Tasks;
import io.dowser.kernel.ByteStrings;
import io.dowser.kernel.Packed;
import io.dowser.kernel.internal.Groups;
import java.io.IOException;
import java.util.stream.IntStream;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroValue;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.MRJobConfig;
import org.apache.hadoop.mapreduce.Mapper;

/**
 * Turns records into sort keys, and sends each key to its range of the order.
 *
 * @param <T> the type of the records that it reads
 */
public abstract class SortMapper<T extends SpecificRecord>
    extends Mapper<AvroKey<T>, NullWritable, AvroKey<Route>, AvroValue<KeyBlock>> {
  static final String CUT_POINTS = "cut-points";

  private CutPoints cuts;

  /** Returns the keys of the elements of one record. */
  protected abstract KeyBlock keys(T record, Context context) throws IOException;

  @Override
  protected final void setup(Context context) throws IOException {
    cuts = CutPoints.from(Tasks.broadcast(context, CUT_POINTS, ByteStringList.class).get(0));
  }

  @Override
  protected final void map(AvroKey<T> record, NullWritable nothing, Context context)
      throws IOException, InterruptedException {
    KeyBlock block = keys(record.datum(), context);
    ByteStrings keys = ByteStrings.from(block.getKeys());
    long[] counts = Packed.longs(block.getCounts());
    int[] ranges = IntStream.range(0, keys.size()).map(key -> cuts.rangeOf(keys, key)).toArray();
    Groups groups = Groups.of(ranges);
    long reducers = context.getConfiguration().getInt(MRJobConfig.NUM_REDUCES, 1);
    for (int group = 0; group < groups.count(); group++) {
      KeyBuilder part = new KeyBuilder();
      int[] members = groups.members(group);
      for (int key : members) {
        part.add(keys, key, counts[key]);
      }
      // Each reducer gets a stretch of ranges, so the output files in turn hold the total order.
      long range = ranges[members[0]];
      context.write(
          Tasks.route(range * reducers + range * reducers / cuts.ranges(), 0),
          new AvroValue<>(part.toRecord()));
    }
    Tasks.meter(context).add(keys.size());
  }
}
