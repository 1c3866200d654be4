package io.dowser.algorithms.internal.engine;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.mapreduce.JobID;
import org.apache.log4j.AppenderSkeleton;
import org.apache.log4j.Level;
import org.apache.log4j.Logger;
import org.apache.log4j.spi.LoggingEvent;

/**
 * Catches why embedded jobs fail. LocalJobRunner tells that to its log, and only "NA" to the
 * client.
 */
final class LocalFailures extends AppenderSkeleton implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger("org.apache.hadoop.mapred.LocalJobRunner");
  private static final long PATIENCE_MILLIS = 2000;

  private final Map<String, Throwable> byMessage = new ConcurrentHashMap<>();

  static LocalFailures listen() {
    LocalFailures failures = new LocalFailures();
    if (!LOG.isEnabledFor(Level.WARN)) {
      LOG.setLevel(Level.WARN);
    }
    LOG.addAppender(failures);
    return failures;
  }

  /** Returns the cause of a failed job. It is logged just after the job is marked as failed. */
  String causeOf(JobID job) throws InterruptedException {
    for (long waited = 0; waited < PATIENCE_MILLIS; waited += 10) {
      Throwable failure = byMessage.get(job.toString());
      if (failure != null) {
        return Failures.rootCause(failure);
      }
      Thread.sleep(10);
    }
    return "Hadoop gave no cause. Run again with --verbose to see its log.";
  }

  @Override
  protected void append(LoggingEvent event) {
    if (event.getThrowableInformation() != null) {
      byMessage.put(event.getRenderedMessage(), event.getThrowableInformation().getThrowable());
    }
  }

  @Override
  public boolean requiresLayout() {
    return false;
  }

  @Override
  public void close() {
    LOG.removeAppender(this);
  }
}
