package io.dowser.algorithms.internal.engine;

import io.dowser.InputException;
import io.dowser.RunException;
import io.dowser.job.internal.DamagedFileException;
import java.io.IOException;
import java.util.regex.Pattern;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.TaskCompletionEvent;

/** Puts the cause of a failure into a line for the user. */
public final class Failures {
  static final String START_ANEW = "Start the run anew, with --overwrite in place of --resume.";

  private static final String CAUSED_BY = "Caused by: ";
  private static final int EVENTS_PER_CALL = 100;

  /** In uber mode, a map task's failure is followed by that of the reducer, which says nothing. */
  private static final Pattern REDUCER_WITHOUT_MAPS =
      Pattern.compile("\\s*java.lang.RuntimeException\\s+at \\S+LocalContainerLauncher");

  private Failures() {}

  /** Describes any error of a run, with the remedy if one is known. */
  public static String describe(Throwable failure) {
    boolean forUser = failure instanceof InputException || failure instanceof RunException;
    if (forUser) {
      return String.valueOf(failure.getMessage());
    }
    if (failure instanceof DamagedFileException) {
      return failure.getMessage() + " " + START_ANEW;
    }
    return "The run failed: " + withRemedy(rootCause(failure), true);
  }

  static String rootCause(Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null && !(root instanceof RunException)) {
      root = root.getCause();
    }
    return root instanceof RunException ? String.valueOf(root.getMessage()) : root.toString();
  }

  /** Returns the innermost cause of the last task attempt that failed, or else that of the job. */
  static String onCluster(Job job) throws IOException, InterruptedException {
    String report = job.getStatus().getFailureInfo();
    for (int from = 0, read = EVENTS_PER_CALL; read == EVENTS_PER_CALL; from += read) {
      TaskCompletionEvent[] events = job.getTaskCompletionEvents(from, EVENTS_PER_CALL);
      read = events.length;
      for (TaskCompletionEvent event : events) {
        if (event.getStatus() == TaskCompletionEvent.Status.FAILED
            || event.getStatus() == TaskCompletionEvent.Status.TIPFAILED) {
          String diagnostics = String.join("\n", job.getTaskDiagnostics(event.getTaskAttemptId()));
          if (!diagnostics.isBlank() && !REDUCER_WITHOUT_MAPS.matcher(diagnostics).lookingAt()) {
            report = diagnostics;
          }
        }
      }
    }
    int cause = report.lastIndexOf(CAUSED_BY);
    String innermost = cause < 0 ? report : report.substring(cause + CAUSED_BY.length());
    return innermost.strip().lines().findFirst().orElse("no cause given")
        + " ("
        + job.getJobID()
        + ")";
  }

  /** Adds the setting to change, if memory or disk ran out in this JVM or in a container. */
  static String withRemedy(String cause, boolean inThisJvm) {
    if (cause.matches("(?s).*(OutOfMemoryError|Java heap space|beyond.* memory limit).*")) {
      return "memory ran out. "
          + (inThisJvm
              ? "Give the JVM more, as with DOWSER_OPTS=-Xmx8g or HADOOP_CLIENT_OPTS=-Xmx8g"
              : "Raise mapreduce.map.memory.mb and mapreduce.reduce.memory.mb")
          + ", or give --memory small. If the rules are too many, start anew with --max-size or --columns.";
    }
    if (cause.matches(
        "(?s).*(No space left|DiskErrorException|QuotaExceededException|quota exceeded).*")) {
      return "the disk is full ("
          + cause
          + "). Free some space, or move the shuffle with --scratch, or start anew with another --output.";
    }
    return cause.lines().findFirst().orElse(cause);
  }
}
