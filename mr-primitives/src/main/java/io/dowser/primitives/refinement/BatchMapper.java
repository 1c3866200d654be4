package io.dowser.primitives.refinement;

import io.dowser.job.Tasks;
import io.dowser.kernel.RowMatrix;
import io.dowser.table.TableAccess;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Mapper;

/**
 * Works on all of its input at once, so that rules that begin alike can share their work on the
 * table.
 */
abstract class BatchMapper<I extends SpecificRecord, O extends SpecificRecord>
    extends Mapper<AvroKey<I>, NullWritable, AvroKey<O>, NullWritable> {
  private final List<I> inputs = new ArrayList<>();

  abstract List<? extends O> process(List<I> batch, RowMatrix table, Context context)
      throws IOException;

  @Override
  protected final void map(AvroKey<I> input, NullWritable nothing, Context context) {
    inputs.add(input.datum());
  }

  @Override
  protected final void cleanup(Context context) throws IOException, InterruptedException {
    Tasks.emitAll(context, process(inputs, TableAccess.of(context).load(), context));
  }
}
