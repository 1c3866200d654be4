package io.dowser.scan.internal.split;

import static java.util.Objects.requireNonNull;

import io.dowser.avro.Route;
import io.dowser.avro.internal.RangePlace;
import io.dowser.avro.internal.RowMarks;
import io.dowser.avro.internal.SplitPart;
import io.dowser.avro.internal.SplitRequest;
import io.dowser.job.Tasks;
import io.dowser.kernel.Packed;
import io.dowser.scan.internal.batch.StoredBatch;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroValue;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Mapper;

/** Sends each range, and after it the marks of its rows window by window, to one group. */
public final class SplitMapper
    extends Mapper<
        AvroKey<SpecificRecord>, NullWritable, AvroKey<Route>, AvroValue<SpecificRecord>> {
  private final Set<Integer> finders = new HashSet<>();
  private final Set<Integer> own = new HashSet<>();

  /** By the id of its first row, each range that has rows. */
  private final NavigableMap<Long, Integer> ranges = new TreeMap<>();

  @Override
  protected void setup(Context context) throws IOException {
    SplitRequest request = Tasks.broadcast(context, SplitJob.REQUEST, SplitRequest.class).get(0);
    request.getRules().forEach(rule -> finders.add(rule.getFinder()));
    for (RangePlace place : request.getPlaces()) {
      own.add(place.getRange());
      ranges.put(place.getFirstRow(), place.getRange());
    }
  }

  @Override
  protected void map(AvroKey<SpecificRecord> record, NullWritable nothing, Context context)
      throws IOException, InterruptedException {
    if (record.datum() instanceof SplitPart part) {
      context.write(Tasks.route(part.getRange().getId(), -1), new AvroValue<>(part));
    } else if (record.datum() instanceof RowMarks marks && finders.contains(marks.getFinder())) {
      long[] rows = Packed.longs(marks.getRows());
      if (marks.getFinder() < 0) {
        Arrays.setAll(rows, i -> position(rows[i]));
      }
      // The tables of a database share the finder of ill-typed rows.
      if (!own.contains(StoredBatch.originOf(rows[0]))) {
        return;
      }
      for (int from = 0, to = 1; from < rows.length; to++) {
        if (to == rows.length
            || rows[to] >>> SplitJob.WINDOW_BITS != rows[from] >>> SplitJob.WINDOW_BITS) {
          context.write(
              Tasks.route(
                  StoredBatch.originOf(rows[from]),
                  StoredBatch.rowOf(rows[from]) >>> SplitJob.WINDOW_BITS),
              new AvroValue<>(
                  new RowMarks(
                      marks.getFinder(),
                      Packed.of(Arrays.copyOfRange(rows, from, to), to - from))));
          from = to;
        }
      }
    }
  }

  private long position(long id) {
    Map.Entry<Long, Integer> range = requireNonNull(ranges.floorEntry(id));
    return StoredBatch.position(range.getValue(), id - range.getKey());
  }
}
