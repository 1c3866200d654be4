package io.dowser.scan.internal.source;

import io.dowser.avro.internal.InputRange;
import io.dowser.job.RecordFiles;
import io.dowser.job.internal.RecordInputFormat;
import io.dowser.job.internal.RecordSplit;
import java.io.IOException;
import java.util.List;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.InputFormat;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.JobContext;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.TaskAttemptContext;

/** Gives a task the ranges that its input lists, and places the task near the first. */
public final class RangeInputFormat extends InputFormat<AvroKey<SpecificRecord>, NullWritable> {
  private final RecordInputFormat lists = new RecordInputFormat();

  @Override
  public List<InputSplit> getSplits(JobContext context) throws IOException {
    Configuration conf = context.getConfiguration();
    List<InputSplit> splits = lists.getSplits(context);
    for (InputSplit each : splits) {
      RecordSplit split = (RecordSplit) each;
      List<InputRange> ranges = RecordFiles.read(conf, split.files(), InputRange.class);
      split.weigh(ranges.stream().mapToLong(range -> range.getEnd() - range.getStart()).sum());
      split.locateAt(conf, new Path(ranges.get(0).getPath()), ranges.get(0).getStart());
    }
    return splits;
  }

  @Override
  public RecordReader<AvroKey<SpecificRecord>, NullWritable> createRecordReader(
      InputSplit split, TaskAttemptContext context) {
    return lists.createRecordReader(split, context);
  }
}
