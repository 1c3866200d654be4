package io.dowser.table.internal.align;

import io.dowser.avro.ByteStringList;
import io.dowser.avro.ColumnDescription;
import io.dowser.avro.ColumnType;
import io.dowser.avro.DictionaryPage;
import io.dowser.avro.Route;
import io.dowser.avro.TableView;
import io.dowser.avro.ValueSlice;
import io.dowser.job.Tasks;
import io.dowser.kernel.ByteStrings;
import io.dowser.primitives.sort.CutPoints;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroValue;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Mapper;

/**
 * Cuts pages of the columns' dictionaries into the ranges of the shared one. Each type has its own
 * ranges.
 */
public final class AlignMapper
    extends Mapper<AvroKey<DictionaryPage>, NullWritable, AvroKey<Route>, AvroValue<ValueSlice>> {
  static final String REQUEST = "request";

  private static final List<ColumnType> TYPES =
      List.of(ColumnType.NUMBER, ColumnType.DATE, ColumnType.TEXT);

  private List<ColumnDescription> columns;
  private Set<Integer> chosen;
  private CutPoints cuts;

  @Override
  protected void setup(Context context) throws IOException {
    columns = Tasks.broadcast(context, REQUEST, ColumnDescription.class);
    cuts = CutPoints.from(Tasks.broadcast(context, REQUEST, ByteStringList.class).get(0));
    chosen = new HashSet<>(Tasks.parameter(context, TableView.class).getColumns());
  }

  @Override
  protected void map(AvroKey<DictionaryPage> key, NullWritable nothing, Context context)
      throws IOException, InterruptedException {
    DictionaryPage page = key.datum();
    if (!chosen.contains(page.getColumn())) {
      return;
    }
    ColumnDescription column = columns.get(page.getColumn());
    int firstCode = column.getRangeStarts().get(page.getRange()) + page.getOffset();
    ByteStrings values = ByteStrings.from(page.getValues());
    for (int from = 0, to; from < values.size(); from = to) {
      int range = cuts.rangeOf(values, from);
      ByteStrings slice = new ByteStrings();
      for (to = from; to < values.size() && cuts.rangeOf(values, to) == range; to++) {
        slice.add(values, to);
      }
      context.write(
          Tasks.route(
              (long) TYPES.indexOf(column.getType()) * cuts.ranges() + range, page.getColumn()),
          new AvroValue<>(new ValueSlice(page.getColumn(), firstCode + from, slice.toRecord())));
    }
    Tasks.meter(context).add(values.size());
  }
}
