package io.dowser.job;

import io.dowser.RunException;
import io.dowser.avro.Route;
import io.dowser.job.internal.AvroIo;
import io.dowser.job.internal.Broadcast;
import io.dowser.job.internal.CostCounter;
import io.dowser.job.internal.JobProgress;
import io.dowser.kernel.Meter;
import java.io.IOException;
import java.util.List;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Counter;
import org.apache.hadoop.mapreduce.JobContext;
import org.apache.hadoop.mapreduce.MRJobConfig;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.TaskInputOutputContext;

/** What a Mapper or Reducer reads of its {@link JobSpec}, and how it emits records. */
public final class Tasks {
  static final String BUDGET = "dowser.job.budget";

  private static final long DEFAULT_BUDGET = 64L << 20;

  private Tasks() {}

  /** Returns the record of this type that was given to {@link JobSpec#parameter}. */
  public static <T extends SpecificRecord> T parameter(JobContext context, Class<T> type)
      throws IOException {
    String text = context.getConfiguration().get(parameterProperty(type));
    if (text == null) {
      throw new IllegalStateException(
          "The job has no " + type.getSimpleName() + ". Set it up with the primitive's builder.");
    }
    return AvroIo.fromText(text, type);
  }

  /** Returns the records of this type that were broadcast under a name. */
  public static <T extends SpecificRecord> List<T> broadcast(
      TaskAttemptContext context, String name, Class<T> type) throws IOException {
    return RecordFiles.read(context.getConfiguration(), Broadcast.receive(context, name), type);
  }

  /** Returns how many bytes of row data the task may hold. */
  public static long budgetBytes(JobContext context) {
    return context.getConfiguration().getLong(BUDGET, DEFAULT_BUDGET);
  }

  /** Returns a meter that counts the task's work, and tells Hadoop that the task is alive. */
  public static Meter meter(TaskAttemptContext context) {
    Counter work = context.getCounter(CostCounter.WORK);
    boolean isFirstTask = context.getConfiguration().getInt(MRJobConfig.TASK_PARTITION, 0) == 0;
    double scale = JobProgress.scale(context.getConfiguration());
    return new Meter() {
      /** The part of a unit that the counter, which is whole, has not got yet. */
      private double fraction;

      @Override
      public void add(long cells) {
        work.increment(cells);
        context.progress();
        if (Thread.currentThread().isInterrupted()) {
          throw RunException.interrupted();
        }
      }

      @Override
      public void advance(double units) {
        fraction += units * scale;
        if (fraction >= 1) {
          context.getCounter(JobProgress.Progress.DONE).increment((long) fraction);
          fraction %= 1;
        }
      }

      @Override
      public void count(long candidates) {
        // All tasks have about the same candidates, and Hadoop adds their counters up.
        if (isFirstTask) {
          context.getCounter(JobProgress.Progress.CANDIDATES).setValue(candidates);
        }
      }
    };
  }

  /** Returns the key that sends a value to a group of the shuffle, at a place in its order. */
  public static AvroKey<Route> route(long group, long order) {
    return new AvroKey<>(new Route(group, order));
  }

  /** Writes a record to the job's output. */
  public static <T extends SpecificRecord> void emit(
      TaskInputOutputContext<?, ?, AvroKey<T>, NullWritable> context, T record)
      throws IOException, InterruptedException {
    context.write(new AvroKey<>(record), NullWritable.get());
  }

  /** Writes records to the job's output. */
  public static <T extends SpecificRecord> void emitAll(
      TaskInputOutputContext<?, ?, AvroKey<T>, NullWritable> context, List<? extends T> records)
      throws IOException, InterruptedException {
    for (T record : records) {
      emit(context, record);
    }
  }

  static String parameterProperty(Class<?> type) {
    return "dowser.job.parameter." + type.getSimpleName();
  }
}
