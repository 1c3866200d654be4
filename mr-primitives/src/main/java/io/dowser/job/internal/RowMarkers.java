package io.dowser.job.internal;

import io.dowser.RunException;
import io.dowser.avro.internal.RowMarks;
import io.dowser.job.JobSpec;
import io.dowser.job.RecordFiles;
import io.dowser.job.Tasks;
import io.dowser.kernel.internal.RowMarker;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.avro.mapred.AvroKey;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.TaskInputOutputContext;
import org.jspecify.annotations.Nullable;

/** The markers of one task, for those finders of offending rows that its job names. */
public final class RowMarkers {
  private static final String FINDERS = "dowser.job.finders";

  private final int[] finders;
  private final RecordFiles.Visitor<RowMarks> output;
  private final Map<Integer, RowMarker> made = new TreeMap<>();

  public RowMarkers(Configuration conf, RecordFiles.Visitor<RowMarks> output) {
    this.finders = conf.getInts(FINDERS);
    this.output = output;
  }

  /** Makes markers that write to a task's output, beside the records of its own type. */
  @SuppressWarnings("unchecked") // The output format takes records of any type.
  public static RowMarkers of(TaskInputOutputContext<?, ?, ?, NullWritable> task) {
    return new RowMarkers(
        task.getConfiguration(),
        marks -> {
          try {
            Tasks.emit((TaskInputOutputContext<?, ?, AvroKey<RowMarks>, NullWritable>) task, marks);
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw RunException.interrupted();
          }
        });
  }

  /** Has a job's tasks mark the rows that some finders find. */
  public static JobSpec ask(JobSpec job, Collection<Integer> finders) {
    return job.set(FINDERS, finders.stream().map(String::valueOf).collect(Collectors.joining(",")));
  }

  /** Returns a finder's marker, if its rows are wanted. */
  public @Nullable RowMarker get(int finder) {
    return Arrays.stream(finders).noneMatch(each -> each == finder)
        ? null
        : made.computeIfAbsent(finder, unused -> new RowMarker(finder, this::write));
  }

  /** Writes all that the markers hold, and forgets them. */
  public void drain() {
    made.values().forEach(RowMarker::flush);
    made.clear();
  }

  private void write(RowMarks marks) {
    try {
      output.visit(marks);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
