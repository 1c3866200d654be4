package io.dowser.cli;

import io.dowser.algorithms.Option;
import io.dowser.algorithms.RunListener;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.StageCost;
import io.dowser.internal.Messages;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.time.Duration;
import java.util.Locale;

/**
 * Shows a run on standard error: its notices and, once it has taken a while, its progress. That is
 * a bar on a terminal, and a plain line now and then elsewhere.
 */
final class Console implements RunListener, Closeable {
  private static final Duration TICK = Duration.ofMillis(200);
  private static final Duration BAR_AFTER = Duration.ofMillis(1500);
  private static final Duration LINES_AFTER = Duration.ofSeconds(3);
  private static final Duration LINE_EVERY = Duration.ofSeconds(10);
  private static final int BAR_WIDTH = 30;
  private static final String DRIVER = "driver step";
  private static final double UNKNOWN = -1;
  private static final String ERASE_LINE = "\r\033[K";

  private final PrintStream err;
  private final boolean terminal;
  private final boolean quiet;
  private final boolean verbose;
  private final Thread ticker = new Thread(this::tickUntilFinished, "progress");
  private String activity = DRIVER;
  private double done = UNKNOWN;
  private String count = "";
  private String lastLineActivity = "";
  private Duration lastLineTime = Duration.ZERO;
  private boolean barIsShown;
  private boolean finished;

  Console(PrintStream err, boolean terminal, Settings settings) {
    this.err = err;
    this.quiet = settings.get(Option.QUIET);
    this.verbose = settings.get(Option.VERBOSE);
    this.terminal = terminal && !verbose;
  }

  static Console open(PrintStream err, Settings settings) {
    Console console = new Console(err, isTerminal(), settings);
    console.ticker.setDaemon(true);
    console.ticker.start();
    return console;
  }

  @Override
  public synchronized void stepStarted() {
    activity = DRIVER;
    done = UNKNOWN;
    count = "";
  }

  @Override
  public synchronized void stepProgress(double share) {
    done = share;
  }

  @Override
  public synchronized void countSoFar(long number, String noun) {
    count = number == 0 ? "" : ", " + Messages.count(number, noun);
  }

  @Override
  public synchronized void stageProgress(String stage, double share) {
    count = stage.equals(activity) ? count : "";
    activity = stage;
    done = share;
  }

  @Override
  public synchronized void stageFinished(StageCost cost) {
    if (verbose) {
      err.printf(
          Locale.ROOT,
          "dowser: %s took %,d ms in %d tasks; shuffle %,d bytes, X %,d bytes, Y %,d cells%n",
          cost.stage(),
          cost.millis(),
          cost.tasks(),
          cost.shuffleBytes(),
          cost.maxBytes(),
          cost.maxWork());
    }
  }

  @Override
  public synchronized void notice(String text) {
    if (!quiet) {
      eraseBar();
      err.println("notice: " + Messages.visibleLines(text));
    }
  }

  @Override
  public synchronized void planExplained(String text) {
    eraseBar();
    err.print(text);
  }

  /** Shows the progress at a time since the run began, if that is due. */
  synchronized void tick(Duration elapsed) {
    if (quiet || finished || elapsed.compareTo(terminal ? BAR_AFTER : LINES_AFTER) < 0) {
      return;
    }
    String clock =
        String.format(Locale.ROOT, "%d:%02d", elapsed.toMinutes(), elapsed.toSecondsPart());
    String percent = done < 0 ? "" : " " + (int) (done * 100) + "%" + count;
    Duration sinceLine = elapsed.minus(lastLineTime);
    if (terminal) {
      int filled = (int) (done * BAR_WIDTH);
      String bar =
          percent.isEmpty() ? "" : " [" + "#".repeat(filled) + "-".repeat(BAR_WIDTH - filled) + "]";
      err.print(ERASE_LINE + clock + " " + activity + bar + percent);
      barIsShown = true;
    } else if (sinceLine.compareTo(activity.equals(lastLineActivity) ? LINE_EVERY : LINES_AFTER)
        >= 0) {
      err.println(clock + " " + activity + percent);
      lastLineActivity = activity;
      lastLineTime = elapsed;
    }
  }

  /** Ends the progress, so that results or an error can follow on a clean line. */
  synchronized void finish() {
    finished = true;
    eraseBar();
    ticker.interrupt();
  }

  @Override
  public void close() {
    finish();
  }

  private void eraseBar() {
    if (barIsShown) {
      err.print(ERASE_LINE);
      barIsShown = false;
    }
  }

  private void tickUntilFinished() {
    long start = System.nanoTime();
    try {
      while (true) {
        Thread.sleep(TICK.toMillis());
        tick(Duration.ofNanos(System.nanoTime() - start));
      }
    } catch (InterruptedException finishedRun) {
      Thread.currentThread().interrupt();
    }
  }

  /** Java tells this only of standard input and output, so the launcher says, or else Linux. */
  private static boolean isTerminal() {
    try {
      return !"dumb".equals(System.getenv("TERM"))
          && (Boolean.getBoolean("dowser.terminal")
              || new File("/proc/self/fd/2").getCanonicalPath().matches("/dev/(pts/|tty).*"));
    } catch (IOException e) {
      return false;
    }
  }
}
