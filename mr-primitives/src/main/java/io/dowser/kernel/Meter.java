package io.dowser.kernel;

/** Takes a kernel's reports of its work. In a task, each report also shows that it is alive. */
@FunctionalInterface
public interface Meter {
  /** Ignores the reports. */
  Meter NONE = cells -> {};

  /** Reports that n more cells were read or compared. */
  void add(long cells);
}
