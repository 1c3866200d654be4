package io.dowser.cli.cluster;

import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;

/** Polls for a state that another process will bring about. */
final class Await {
  private static final long POLL_MILLIS = 200;

  private Await() {}

  /** Returns the first value of {@code probe} that is {@code done}. */
  static <T> T until(Duration timeout, Callable<T> probe, Predicate<T> done) throws Exception {
    long start = System.nanoTime();
    T value = probe.call();
    while (!done.test(value)) {
      if (System.nanoTime() - start > timeout.toNanos()) {
        throw new TimeoutException("After " + timeout + " the state is still " + value);
      }
      Thread.sleep(POLL_MILLIS);
      value = probe.call();
    }
    return value;
  }
}
