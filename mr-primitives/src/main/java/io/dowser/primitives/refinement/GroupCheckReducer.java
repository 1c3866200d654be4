package io.dowser.primitives.refinement;

import static java.util.Objects.requireNonNull;

import io.dowser.avro.CheckRequest;
import io.dowser.avro.GroupBlock;
import io.dowser.avro.Route;
import io.dowser.avro.RowBlock;
import io.dowser.job.Tasks;
import io.dowser.kernel.Meter;
import io.dowser.primitives.eqclass.ClassSplitter;
import io.dowser.primitives.refinement.internal.GroupedCheck;
import io.dowser.primitives.refinement.internal.Witnesses;
import io.dowser.table.TableAccess;
import java.io.IOException;
import java.util.List;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroValue;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Reducer;

/** Tests one bucket of one candidate's classes, as its rows stream past. */
public final class GroupCheckReducer
    extends Reducer<AvroKey<Route>, AvroValue<GroupBlock>, AvroKey<SpecificRecord>, NullWritable> {
  private final ClassSplitter splitter = new ClassSplitter();
  private TableAccess table;
  private List<GroupedCheck> checks;
  private Witnesses witnesses;
  private Meter meter;

  @Override
  protected void setup(Context context) throws IOException {
    table = TableAccess.of(context);
    checks = GroupCheckMapper.checks(context);
    witnesses = new Witnesses(Tasks.parameter(context, CheckRequest.class));
    meter = Tasks.meter(context);
  }

  @Override
  protected void reduce(AvroKey<Route> key, Iterable<AvroValue<GroupBlock>> values, Context context)
      throws IOException, InterruptedException {
    GroupedCheck.Run run = null;
    for (AvroValue<GroupBlock> value : values) {
      RowBlock rows = value.datum().getRows();
      if (run == null) {
        GroupedCheck check = checks.get(value.datum().getSet());
        run =
            check
            .new Run(
                table.nulls(), check.batchRows(Tasks.budgetBytes(context)), splitter, witnesses);
      }
      run.add(rows);
      meter.add((long) rows.getRows() * rows.getColumns().size());
    }
    Tasks.emit(context, requireNonNull(run).finish());
  }

  @Override
  protected void cleanup(Context context) throws IOException, InterruptedException {
    Tasks.emitAll(context, witnesses.toBlocks());
  }
}
