package io.dowser.table.internal.encode;

import io.dowser.avro.ColumnDescription;
import io.dowser.avro.DictionaryPage;
import io.dowser.avro.internal.DictionarySurvey;
import io.dowser.avro.internal.LocalValues;
import io.dowser.avro.internal.ParseRequest;
import io.dowser.job.Tasks;
import io.dowser.kernel.ByteStrings;
import io.dowser.kernel.Packed;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Mapper;

/**
 * Surveys the dictionaries of text columns that rules read as numbers, and stores each page as the
 * cells of a block, for {@link RankMapper}. The block's number is the page's first code.
 */
public final class SurveyMapper
    extends Mapper<AvroKey<DictionaryPage>, NullWritable, AvroKey<SpecificRecord>, NullWritable> {
  static final String REQUEST = "request";

  /** By the position of a stored column, that of its twin. */
  private final Map<Integer, Integer> twins = new HashMap<>();

  private final Map<Integer, ColumnSurveyor> surveyors = new TreeMap<>();
  private ParseRequest request;
  private List<ColumnDescription> columns;

  @Override
  protected void setup(Context context) throws IOException {
    request = Tasks.broadcast(context, REQUEST, ParseRequest.class).get(0);
    columns = Tasks.broadcast(context, REQUEST, ColumnDescription.class);
    for (int twin = request.getFields(); twin < request.getColumns().size(); twin++) {
      twins.put(request.getColumns().get(twin).getField(), twin);
    }
  }

  @Override
  protected void map(AvroKey<DictionaryPage> key, NullWritable nothing, Context context)
      throws IOException, InterruptedException {
    DictionaryPage page = key.datum();
    Integer twin = twins.get(page.getColumn());
    if (twin == null) {
      return;
    }
    int first =
        columns.get(page.getColumn()).getRangeStarts().get(page.getRange()) + page.getOffset();
    ByteStrings values = ByteStrings.from(page.getValues());
    int[] once = new int[values.size()];
    Arrays.fill(once, 1);
    surveyors
        .computeIfAbsent(
            twin, unused -> new ColumnSurveyor(request, request.getColumns().get(twin), first))
        .add(values, once, index -> (long) first + index);
    Tasks.emit(
        context, new LocalValues(BlockIds.of(0, first), twin, page.getValues(), Packed.of(once)));
    Tasks.meter(context).add(values.size());
  }

  @Override
  protected void cleanup(Context context) throws IOException, InterruptedException {
    for (Map.Entry<Integer, ColumnSurveyor> column : surveyors.entrySet()) {
      Tasks.emit(context, new DictionarySurvey(column.getKey(), column.getValue().result()));
    }
  }
}
