package io.dowser.job.internal;

import io.dowser.kernel.internal.Numbers;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapreduce.Counters;
import org.apache.hadoop.mapreduce.MRJobConfig;

/**
 * How far a job is whose tasks take their input at once and then work for long, so that Hadoop's
 * own progress stands still. The job states its work, and its tasks count what they have done.
 *
 * @param done the share of the work
 * @param count the candidates or, if the job has none, the pairs of rows that it has compared
 * @param noun which of the two it is, in the singular
 */
public record JobProgress(double done, long count, String noun) {
  /** The counters. */
  public enum Progress {
    DONE,
    CANDIDATES
  }

  /** The job setting for the candidates that it tests, if their number is fixed. */
  public static final String CANDIDATES = "dowser.job.progress.candidates";

  /** How often tasks send their counters. Hadoop's default is six seconds. */
  public static final long INTERVAL_MILLIS = 1000;

  private static final String UNITS = "dowser.job.progress.units";
  private static final String IN_PAIRS = "dowser.job.progress.in-pairs";

  /** How many of a merged job's units one unit of a part makes. */
  private static final String SCALE = "dowser.job.progress.scale";

  /** Set if some parts of a merged job have not stated their work. */
  private static final String PARTLY = "dowser.job.progress.partly";

  private static final double UNITS_PER_PART = 1 << 24;

  /** Returns the settings of a job whose tasks advance by a number of units in all. */
  public static Map<String, String> expecting(double units) {
    return Map.of(
        UNITS,
        "" + Math.max(1, units),
        MRJobConfig.TASK_PROGRESS_REPORT_INTERVAL,
        "" + INTERVAL_MILLIS);
  }

  /** Returns the settings of a job whose tasks advance by each pair of some rows. */
  public static Map<String, String> expectingPairs(long rows) {
    Map<String, String> settings = new TreeMap<>(expecting((double) Numbers.pairs(rows)));
    settings.put(IN_PAIRS, "true");
    return settings;
  }

  /**
   * Returns the settings of a merged job, from those of its parts. All parts that have stated their
   * work count alike.
   */
  public static Map<String, String> ofParts(List<Map<String, String>> parts) {
    Map<String, String> settings = new TreeMap<>();
    int counted = 0;
    long candidates = 0;
    for (int part = 0; part < parts.size(); part++) {
      String units = parts.get(part).get(UNITS);
      if (units != null) {
        settings.put(
            MergedJobs.property(part, SCALE), "" + UNITS_PER_PART / Double.parseDouble(units));
        candidates += Long.parseLong(parts.get(part).getOrDefault(CANDIDATES, "0"));
        counted++;
      }
    }
    if (counted > 0) {
      settings.putAll(expecting(counted * UNITS_PER_PART));
      settings.put(SCALE, "0");
      settings.put(PARTLY, "" + (counted < parts.size()));
    }
    if (candidates > 0) {
      settings.put(CANDIDATES, "" + candidates);
    }
    return settings;
  }

  /** Returns what a task adds to the counter for each unit that it advances. */
  public static double scale(Configuration task) {
    return task.getDouble(SCALE, 1);
  }

  /** Tells whether a job has stated its work. */
  public static boolean isCounted(Configuration job) {
    return job.get(UNITS) != null;
  }

  /**
   * Reads the progress of a job that {@link #isCounted}.
   *
   * @param byInput Hadoop's own progress, which stands for the parts that have not stated their
   *     work
   */
  public static JobProgress of(Configuration job, Counters counters, double byInput) {
    long done = counters.findCounter(Progress.DONE).getValue();
    long candidates = job.getLong(CANDIDATES, counters.findCounter(Progress.CANDIDATES).getValue());
    double counted = Math.min(1, (double) done / job.getDouble(UNITS, 1));
    double share = job.getBoolean(PARTLY, false) ? (counted + byInput) / 2 : counted;
    return candidates == 0 && job.getBoolean(IN_PAIRS, false)
        ? new JobProgress(share, done, "pair")
        : new JobProgress(share, candidates, "candidate");
  }
}
