package io.dowser.table.internal.lookup;

import io.dowser.avro.ColumnDescription;
import io.dowser.avro.DictionaryEntry;
import io.dowser.avro.DictionaryPage;
import io.dowser.job.Tasks;
import io.dowser.kernel.ByteStrings;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.avro.mapred.AvroKey;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Mapper;

/** Answers, from one page of a dictionary, the questions for the key of a code. */
public final class ValueLookupMapper
    extends Mapper<AvroKey<DictionaryPage>, NullWritable, AvroKey<DictionaryEntry>, NullWritable> {
  private List<ColumnDescription> columns;
  private Map<Integer, List<DictionaryEntry>> questions;

  @Override
  protected void setup(Context context) throws IOException {
    columns = Tasks.broadcast(context, Lookups.COLUMNS, ColumnDescription.class);
    questions =
        Tasks.broadcast(context, Lookups.WANTED, DictionaryEntry.class).stream()
            .collect(Collectors.groupingBy(DictionaryEntry::getColumn));
  }

  @Override
  protected void map(AvroKey<DictionaryPage> key, NullWritable nothing, Context context)
      throws IOException, InterruptedException {
    DictionaryPage page = key.datum();
    ByteStrings values = ByteStrings.from(page.getValues());
    int firstCode =
        columns.get(page.getColumn()).getRangeStarts().get(page.getRange()) + page.getOffset();
    for (DictionaryEntry question : questions.getOrDefault(page.getColumn(), List.of())) {
      int index = question.getCode() - firstCode;
      if (index >= 0 && index < values.size()) {

        Tasks.emit(
            context,
            new DictionaryEntry(
                page.getColumn(), firstCode + index, ByteBuffer.wrap(values.get(index)), true));
      }
    }
    Tasks.meter(context).add(values.size());
  }
}
