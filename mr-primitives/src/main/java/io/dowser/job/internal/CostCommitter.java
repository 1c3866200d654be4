package io.dowser.job.internal;

import io.dowser.avro.TaskCost;
import java.io.IOException;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.JobContext;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.TaskCounter;
import org.apache.hadoop.mapreduce.TaskType;
import org.apache.hadoop.mapreduce.lib.output.FileOutputCommitter;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;

/**
 * Commits each task's counters beside its output. The costs then reach the driver the same way
 * under every runner, and count only the attempts that succeeded.
 */
public final class CostCommitter extends FileOutputCommitter {
  /** The beginning of the name of an empty file in the output folder. The job's id follows. */
  public static final String JOB_MARKER = "_id-";

  CostCommitter(Path folder, TaskAttemptContext context) throws IOException {
    super(folder, context);
  }

  /** Leaves the job's id, by which a driver that did not submit the job can ask why it failed. */
  @Override
  public void setupJob(JobContext context) throws IOException {
    super.setupJob(context);
    Path marker = new Path(getOutputPath(), JOB_MARKER + context.getJobID());
    marker.getFileSystem(context.getConfiguration()).create(marker).close();
  }

  Path taskFile(TaskAttemptContext context, Schema schema) throws IOException {
    return new Path(
        getWorkPath(), FileOutputFormat.getUniqueFile(context, schema.getName(), ".avro"));
  }

  @Override
  public boolean needsTaskCommit(TaskAttemptContext context) {
    return true;
  }

  @Override
  public void commitTask(TaskAttemptContext context) throws IOException {
    TaskCost cost =
        new TaskCost(
            context.getTaskAttemptID().getTaskType() == TaskType.REDUCE,
            context.getCounter(CostCounter.INPUT_BYTES).getValue(),
            context.getCounter(TaskCounter.REDUCE_SHUFFLE_BYTES).getValue(),
            context.getCounter(CostCounter.BROADCAST_BYTES).getValue(),
            context.getCounter(CostCounter.WORK).getValue());
    try (DataFileWriter<SpecificRecord> writer =
        AvroIo.create(
            context.getConfiguration(), taskFile(context, cost.getSchema()), cost.getSchema())) {
      writer.append(cost);
    }
    super.commitTask(context);
  }
}
