package io.dowser.primitives.refinement;

import io.dowser.avro.CountRequest;
import io.dowser.avro.GroupBlock;
import io.dowser.avro.Route;
import io.dowser.avro.RowBlock;
import io.dowser.avro.ViolationCount;
import io.dowser.job.Tasks;
import io.dowser.kernel.Meter;
import io.dowser.kernel.Nulls;
import io.dowser.primitives.refinement.internal.GroupedCheck;
import io.dowser.primitives.refinement.internal.Offenders;
import io.dowser.primitives.refinement.internal.StreamingDeletions;
import io.dowser.table.TableAccess;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroValue;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Reducer;

/** Counts the violations of one FD or key in one bucket of its classes, as the rows stream past. */
public final class DeletionGroupReducer
    extends Reducer<AvroKey<Route>, AvroValue<GroupBlock>, AvroKey<ViolationCount>, NullWritable> {
  private Nulls nulls;
  private List<GroupedCheck> checks;
  private int offenders;
  private Meter meter;

  @Override
  protected void setup(Context context) throws IOException {
    nulls = TableAccess.of(context).nulls();
    checks = GroupCheckMapper.checks(context);
    offenders = Tasks.parameter(context, CountRequest.class).getOffenders();
    meter = Tasks.meter(context);
  }

  @Override
  protected void reduce(AvroKey<Route> key, Iterable<AvroValue<GroupBlock>> values, Context context)
      throws IOException, InterruptedException {
    Iterator<AvroValue<GroupBlock>> blocks = values.iterator();
    GroupBlock first = blocks.next().datum();
    GroupedCheck check = checks.get(first.getSet());
    StreamingDeletions deletions =
        new StreamingDeletions(check.side(), check.rangedColumn(), nulls, offenders);
    Consumer<RowBlock> add =
        rows -> {
          deletions.add(rows, check.ranges(rows, check.batchRows(Tasks.budgetBytes(context)))[0]);
          meter.add((long) rows.getRows() * rows.getColumns().size());
        };
    add.accept(first.getRows());
    blocks.forEachRemaining(block -> add.accept(block.datum().getRows()));
    Offenders found = deletions.finish();
    if (found.violations() > 0) {
      Tasks.emit(context, check.toRecord(found));
    }
  }
}
