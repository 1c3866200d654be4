package io.dowser.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.util.ShutdownHookManager;

/** On Ctrl-C, interrupts the run and gives it time to kill its job and remove its scratch files. */
final class StopOnSignal {
  private static final int PRIORITY = FileSystem.SHUTDOWN_HOOK_PRIORITY + 2;
  private static final int PATIENCE_SECONDS = 30;

  private final CountDownLatch finished = new CountDownLatch(1);

  private StopOnSignal() {}

  static StopOnSignal install(Thread run) {
    StopOnSignal stop = new StopOnSignal();
    ShutdownHookManager.get()
        .addShutdownHook(() -> stop.stop(run), PRIORITY, PATIENCE_SECONDS, TimeUnit.SECONDS);
    return stop;
  }

  void finished() {
    finished.countDown();
  }

  private void stop(Thread run) {
    if (finished.getCount() > 0) {
      run.interrupt();
      try {
        finished.await();
      } catch (InterruptedException outOfPatience) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
