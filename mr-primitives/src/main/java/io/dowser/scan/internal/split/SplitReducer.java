package io.dowser.scan.internal.split;

import io.dowser.avro.Route;
import io.dowser.avro.internal.SplitCount;
import io.dowser.avro.internal.SplitPart;
import io.dowser.avro.internal.SplitRequest;
import io.dowser.job.Tasks;
import io.dowser.job.internal.CostCounter;
import io.dowser.scan.internal.source.RangeCopy;
import io.dowser.table.internal.RowCopier;
import java.io.Closeable;
import java.io.IOException;
import java.util.Iterator;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroValue;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Reducer;
import org.apache.hadoop.mapreduce.lib.output.PathOutputCommitter;
import org.jspecify.annotations.Nullable;

/** Copies each row of a range to the good or the bad ones, and emits how many went where. */
public final class SplitReducer
    extends Reducer<
        AvroKey<Route>, AvroValue<SpecificRecord>, AvroKey<SpecificRecord>, NullWritable> {
  private SplitRequest request;

  @Override
  protected void setup(Context context) throws IOException {
    request = Tasks.broadcast(context, SplitJob.REQUEST, SplitRequest.class).get(0);
  }

  @Override
  protected void reduce(
      AvroKey<Route> key, Iterable<AvroValue<SpecificRecord>> values, Context context)
      throws IOException, InterruptedException {
    Iterator<AvroValue<SpecificRecord>> records = values.iterator();
    SplitPart part = SplitPart.newBuilder((SplitPart) records.next().datum()).build();
    context
        .getCounter(CostCounter.INPUT_BYTES)
        .increment(part.getRange().getEnd() - part.getRange().getStart());
    Path folder =
        new Path(
            ((PathOutputCommitter) context.getOutputCommitter()).getWorkPath(),
            request.getFolder());
    try (RangeCopy copy =
            new RangeCopy(context.getConfiguration(), request, part, Tasks.budgetBytes(context));
        Sorter sorter =
            new Sorter(copy, new Labels(request.getRules(), records), folder, part.getFile())) {
      Tasks.emit(context, copy.forEach(sorter, Tasks.meter(context)));
      Tasks.emit(context, sorter.count);
    }
  }

  /** The three files of a range, each begun with its first row. */
  private final class Sorter implements RangeCopy.Visitor, Closeable {
    final SplitCount count = new SplitCount(0L, 0L, 0L);
    private final RangeCopy copy;
    private final Labels labels;
    private final Path folder;
    private final String file;

    private RowCopier.@Nullable Target good;
    private RowCopier.@Nullable Target bad;
    private RowCopier.@Nullable Target unreadable;

    Sorter(RangeCopy copy, Labels labels, Path folder, String file) {
      this.copy = copy;
      this.labels = labels;
      this.folder = folder;
      this.file = file;
    }

    @Override
    public void row() throws IOException {
      String rules = labels.next();
      if (rules == null) {
        good = good == null ? copy.rows().create(path(SplitJob.GOOD), null) : good;
        good.write("");
        count.setGood(count.getGood() + 1);
      } else {
        bad = bad == null ? copy.rows().create(path(SplitJob.BAD), request.getColumn()) : bad;
        bad.write(rules);
        count.setBad(count.getBad() + 1);
      }
    }

    @Override
    public void unreadable() throws IOException {
      unreadable =
          unreadable == null ? copy.createUnreadable(path(SplitJob.UNREADABLE)) : unreadable;
      unreadable.write("");
      count.setUnreadable(count.getUnreadable() + 1);
    }

    @Override
    public void close() throws IOException {
      for (Closeable target : Stream.of(good, bad, unreadable).filter(Objects::nonNull).toList()) {
        target.close();
      }
    }

    private Path path(String kind) {
      return new Path(folder, kind + "/" + file);
    }
  }
}
