package io.dowser.table.internal.align;

import io.dowser.avro.CodeMap;
import io.dowser.avro.Overlap;
import io.dowser.avro.Route;
import io.dowser.avro.SharedRange;
import io.dowser.avro.ValueSlice;
import io.dowser.job.Tasks;
import io.dowser.kernel.ByteStrings;
import io.dowser.kernel.Packed;
import io.dowser.primitives.sort.internal.KeySorter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroValue;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Reducer;

/** Ranks the values of all columns in one range, and notes which columns share them. */
public final class AlignReducer
    extends Reducer<AvroKey<Route>, AvroValue<ValueSlice>, AvroKey<SpecificRecord>, NullWritable> {
  private record Slice(int column, int firstCode, int from, int to) {}

  private final KeySorter sorter = new KeySorter();

  @Override
  protected void reduce(AvroKey<Route> key, Iterable<AvroValue<ValueSlice>> values, Context context)
      throws IOException, InterruptedException {
    long range = key.datum().getGroup();
    ByteStrings keys = new ByteStrings();
    List<Slice> slices = new ArrayList<>();
    for (AvroValue<ValueSlice> value : values) {
      int from = keys.size();
      keys.addAll(value.datum().getKeys());
      slices.add(
          new Slice(value.datum().getColumn(), value.datum().getFirstCode(), from, keys.size()));
    }
    KeySorter.Ranking ranking = sorter.rank(keys);
    NavigableMap<Integer, BitSet> ranksByColumn = new TreeMap<>();
    for (Slice slice : slices) {
      int[] ranks = Arrays.copyOfRange(ranking.ranks(), slice.from(), slice.to());
      Arrays.stream(ranks)
          .forEach(ranksByColumn.computeIfAbsent(slice.column(), column -> new BitSet())::set);
      Tasks.emit(context, new CodeMap(slice.column(), slice.firstCode(), range, Packed.of(ranks)));
    }
    Tasks.emit(
        context, new SharedRange(range, ranking.representatives().length, overlaps(ranksByColumn)));
    Tasks.meter(context).add(keys.size());
  }

  private static List<Overlap> overlaps(NavigableMap<Integer, BitSet> ranksByColumn) {
    List<Overlap> overlaps = new ArrayList<>();
    ranksByColumn.forEach(
        (first, ranks) ->
            ranksByColumn
                .tailMap(first, true)
                .forEach(
                    (second, others) -> {
                      BitSet both = (BitSet) ranks.clone();
                      both.and(others);
                      if (!both.isEmpty()) {
                        overlaps.add(
                            new Overlap(
                                first,
                                second,
                                both.cardinality(),
                                both.nextSetBit(0),
                                both.length() - 1));
                      }
                    }));
    return overlaps;
  }
}
