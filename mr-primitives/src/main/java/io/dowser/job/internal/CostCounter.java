package io.dowser.job.internal;

/** The counters that Dowser adds to Hadoop's own. */
public enum CostCounter {
  INPUT_BYTES,
  BROADCAST_BYTES,
  WORK
}
