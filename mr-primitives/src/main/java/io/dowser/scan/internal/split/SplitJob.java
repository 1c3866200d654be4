package io.dowser.scan.internal.split;

import io.dowser.avro.internal.RowMarks;
import io.dowser.avro.internal.SplitPart;
import io.dowser.avro.internal.SplitRequest;
import io.dowser.job.JobSpec;
import io.dowser.job.RecordFiles;
import io.dowser.job.Resources;
import io.dowser.job.internal.JobProgress;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * Builds the job that writes each row of a table once. The marks of offending rows are shuffled to
 * their ranges, and a reducer copies one range at a time. It writes inside its attempt's folder, so
 * only the files of the attempt that commits reach the job's output.
 */
public final class SplitJob {
  public static final String GOOD = "good";
  public static final String BAD = "bad";
  public static final String UNREADABLE = "unreadable";

  static final String REQUEST = "split";

  /** A reducer holds the marks of 2 to the power of this many rows at a time. */
  static final int WINDOW_BITS = 18;

  private SplitJob() {}

  /** Takes files of the {@link SplitPart}s, which have some bytes, and of the {@link RowMarks}. */
  public static JobSpec of(
      Configuration conf, SplitRequest request, List<Path> files, long bytes, Resources resources)
      throws IOException {
    long shuffled = RecordFiles.bytes(conf, files);
    JobSpec job =
        JobSpec.of(SplitMapper.class, resources)
            .read(files, resources.tasksFor(shuffled))
            .broadcast(REQUEST, List.of(request))
            .reduce(
                SplitReducer.class,
                Math.min(request.getPlaces().size(), resources.tasksFor(bytes)),
                SplitPart.getClassSchema(),
                RowMarks.getClassSchema())
            .shuffleBytes(shuffled);
    JobProgress.expecting((double) bytes).forEach(job::set);
    return job;
  }
}
