package io.dowser.scan;

import io.dowser.avro.Route;
import io.dowser.scan.internal.ScanTask;
import java.io.IOException;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroValue;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Mapper;

/**
 * Turns its input, the blocks of an encoded table or ranges of files, into batches for all measures
 * of a {@link Scan}. At the end it emits each measure.
 */
public final class ScanMapper
    extends Mapper<
        AvroKey<SpecificRecord>, NullWritable, AvroKey<Route>, AvroValue<SpecificRecord>> {
  @Override
  public void run(Context context) throws IOException, InterruptedException {
    new ScanTask(context).run();
  }
}
