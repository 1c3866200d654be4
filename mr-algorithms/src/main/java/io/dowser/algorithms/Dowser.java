package io.dowser.algorithms;

import io.dowser.InputException;
import io.dowser.RunException;
import io.dowser.algorithms.internal.driver.Runner;
import io.dowser.algorithms.internal.driver.Workspace;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;

/**
 * Runs Dowser from a program.
 *
 * <pre>{@code
 * try (Result result = Dowser.run(conf, Settings.of(Command.FD, "tax.csv"))) {
 *   result.forEach(System.out::println);
 * }
 * }</pre>
 *
 * <p>A run throws {@link InputException} for a wrong input or setting, and {@link RunException}
 * when it fails or hits a limit. Interrupting its thread kills the running job.
 */
public final class Dowser {
  private Dowser() {}

  public static Result run(Configuration conf, Settings settings) throws IOException {
    return run(conf, settings, RunListener.SILENT);
  }

  /** Runs every stage, where the configuration says: in this JVM or on YARN. */
  public static Result run(Configuration conf, Settings settings, RunListener listener)
      throws IOException {
    Workspace workspace = Workspace.open(conf, settings);
    try {
      return new Result(workspace, new Runner(workspace, listener).run());
    } catch (IOException | RuntimeException | Error e) {
      workspace.abandon(e);
      throw e;
    }
  }
}
