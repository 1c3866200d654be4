package io.dowser.primitives.sort;

import io.dowser.avro.KeyBlock;
import io.dowser.avro.Route;
import io.dowser.job.Tasks;
import io.dowser.kernel.ByteStrings;
import io.dowser.kernel.Packed;
import io.dowser.primitives.sort.internal.KeySorter;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.LongStream;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroValue;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Reducer;

/**
 * Sorts one range of keys, folds equal ones, and turns them back into records.
 *
 * @param <T> the type of the records that it writes
 */
public abstract class SortReducer<T extends SpecificRecord>
    extends Reducer<AvroKey<Route>, AvroValue<KeyBlock>, AvroKey<T>, NullWritable> {
  private static final int BLOCK_KEYS = 1 << 14;

  private final KeySorter sorter = new KeySorter();

  /** Returns the record of some keys, at least one, that are in order. */
  protected abstract T record(KeyBlock sorted);

  @Override
  protected final void reduce(
      AvroKey<Route> range, Iterable<AvroValue<KeyBlock>> values, Context context)
      throws IOException, InterruptedException {
    ByteStrings keys = new ByteStrings();
    LongStream.Builder given = LongStream.builder();
    for (AvroValue<KeyBlock> value : values) {
      keys.addAll(value.datum().getKeys());
      Arrays.stream(Packed.longs(value.datum().getCounts())).forEach(given);
    }
    KeySorter.Ranking ranking = sorter.rank(keys);
    long[] counts = given.build().toArray();
    long[] sums = new long[ranking.representatives().length];
    for (int key = 0; key < counts.length; key++) {
      sums[ranking.ranks()[key]] += counts[key];
    }
    for (int from = 0; from < sums.length; from += BLOCK_KEYS) {
      KeyBuilder block = new KeyBuilder();
      for (int rank = from; rank < Math.min(sums.length, from + BLOCK_KEYS); rank++) {
        block.add(keys, ranking.representatives()[rank], sums[rank]);
      }
      Tasks.emit(context, record(block.toRecord()));
    }
    Tasks.meter(context).add(keys.size());
  }
}
