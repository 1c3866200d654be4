package io.dowser.kernel.internal;

import io.dowser.kernel.Meter;

/** Gathers a kernel's small reports of work into few large ones. */
public final class Tally {
  private static final long BATCH = 1 << 22;

  private final Meter meter;
  private long pending;

  public Tally(Meter meter) {
    this.meter = meter;
  }

  public void add(long cells) {
    pending += cells;
    if (pending >= BATCH) {
      flush();
    }
  }

  public void flush() {
    meter.add(pending);
    pending = 0;
  }
}
