package io.dowser.job.internal;

import io.dowser.avro.internal.MergedRoute;
import java.io.IOException;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.io.BinaryData;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.io.RawComparator;
import org.apache.hadoop.mapreduce.MRJobConfig;
import org.apache.hadoop.mapreduce.Partitioner;
import org.apache.hadoop.mapreduce.RecordWriter;
import org.apache.hadoop.mapreduce.ReduceContext;
import org.apache.hadoop.mapreduce.Reducer;
import org.apache.hadoop.mapreduce.lib.reduce.WrappedReducer;

/** Runs reduce tasks of a merged job's parts in turn, each with its own reducer and settings. */
public final class MergedReducer extends WrappedReducer<AvroKey<?>, Object, Object, Object> {
  /** Whether the real task stands at a group that no part has taken yet. */
  private boolean waiting;

  @Override
  public void run(Reducer<AvroKey<?>, Object, Object, Object>.Context context)
      throws IOException, InterruptedException {
    MergedJobs jobs = new MergedJobs(context.getConfiguration());
    int self = context.getTaskAttemptID().getTaskID().getId();
    for (int part = 0; part < jobs.parts(); part++) {
      for (int number = 0; number < jobs.reducers(part); number++) {
        int task = jobs.firstReducer(part) + number;
        if (task % context.getNumReduceTasks() == self) {
          PartContext own =
              new PartContext(
                  context, jobs.conf(part), task, MergedJobs.writer(context, part, number));
          try {
            MergedJobs.<Reducer<AvroKey<?>, Object, Object, Object>>instance(
                    own.conf, MRJobConfig.REDUCE_CLASS_ATTR)
                .run(own);
          } finally {
            own.output.close(own);
          }
        }
      }
    }
  }

  /** What one task of a part sees of the real task. */
  private final class PartContext
      extends WrappedReducer<AvroKey<?>, Object, Object, Object>.Context {
    private final Configuration conf;
    private final int task;
    private final RecordWriter<AvroKey<SpecificRecord>, Object> output;

    PartContext(
        ReduceContext<AvroKey<?>, Object, Object, Object> real,
        Configuration conf,
        int task,
        RecordWriter<AvroKey<SpecificRecord>, Object> output) {
      super(real);
      this.conf = conf;
      this.task = task;
      this.output = output;
    }

    @Override
    public Configuration getConfiguration() {
      return conf;
    }

    @Override
    public boolean nextKey() throws IOException, InterruptedException {
      boolean more = waiting || super.nextKey();
      waiting = more && merged().getTask() != task;
      return more && !waiting;
    }

    @Override
    public AvroKey<?> getCurrentKey() throws IOException, InterruptedException {
      return new AvroKey<>(merged().getRoute());
    }

    @Override
    public void write(Object key, Object nothing) throws IOException, InterruptedException {
      output.write(new AvroKey<>((SpecificRecord) ((AvroKey<?>) key).datum()), NullWritable.get());
    }

    private MergedRoute merged() throws IOException, InterruptedException {
      return (MergedRoute) super.getCurrentKey().datum();
    }
  }

  /** Deals the parts' reduce tasks to the real ones in turn. */
  public static final class ByTask extends Partitioner<AvroKey<MergedRoute>, Object> {
    @Override
    public int getPartition(AvroKey<MergedRoute> key, Object value, int reducers) {
      return key.datum().getTask() % reducers;
    }
  }

  /** Compares keys by their task and their group, which are their first two numbers. */
  public static final class Grouping implements RawComparator<AvroKey<MergedRoute>> {
    private static final Schema GROUP =
        SchemaBuilder.record("Group")
            .fields()
            .requiredInt("task")
            .requiredLong("group")
            .endRecord();

    @Override
    public int compare(
        byte[] left, int leftAt, int leftSize, byte[] right, int rightAt, int rightSize) {
      return BinaryData.compare(left, leftAt, leftSize, right, rightAt, rightSize, GROUP);
    }

    @Override
    public int compare(AvroKey<MergedRoute> left, AvroKey<MergedRoute> right) {
      int tasks = Integer.compare(left.datum().getTask(), right.datum().getTask());
      return tasks != 0
          ? tasks
          : Long.compare(left.datum().getRoute().getGroup(), right.datum().getRoute().getGroup());
    }
  }
}
