package io.dowser.primitives.eqclass;

import io.dowser.avro.ClassCount;
import io.dowser.avro.ClassRequest;
import io.dowser.avro.GroupBlock;
import io.dowser.avro.LargeClass;
import io.dowser.avro.Route;
import io.dowser.avro.RowBlock;
import io.dowser.job.Tasks;
import io.dowser.kernel.Meter;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroValue;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Reducer;

/** Makes the classes of one bucket of one column set. */
public final class GroupByReducer
    extends Reducer<AvroKey<Route>, AvroValue<GroupBlock>, AvroKey<SpecificRecord>, NullWritable> {
  private ClassRequest request;
  private Meter meter;

  @Override
  protected void setup(Context context) throws IOException {
    request = Tasks.parameter(context, ClassRequest.class);
    meter = Tasks.meter(context);
  }

  @Override
  protected void reduce(
      AvroKey<Route> bucket, Iterable<AvroValue<GroupBlock>> values, Context context)
      throws IOException, InterruptedException {
    Iterator<AvroValue<GroupBlock>> blocks = values.iterator();
    GroupBlock first = blocks.next().datum();
    int set = first.getSet();
    int columns = first.getRows().getColumns().size();
    StreamingGroups groups = new StreamingGroups(columns);
    add(groups, first, context);
    while (blocks.hasNext()) {
      add(groups, blocks.next().datum(), context);
    }
    List<LargeClass> large = columns == 1 ? groups.large(request.getLargeFrom()) : List.of();
    Tasks.emit(context, new ClassCount(set, groups.surplus(), large));
  }

  private void add(StreamingGroups groups, GroupBlock block, Context context)
      throws IOException, InterruptedException {
    RowBlock rows = block.getRows();
    int[] keys = groups.add(rows);
    if (request.getMembers()) {
      Tasks.emit(context, groups.newMembers(block.getSet(), rows, keys));
    }
    meter.add((long) rows.getRows() * rows.getColumns().size());
  }
}
