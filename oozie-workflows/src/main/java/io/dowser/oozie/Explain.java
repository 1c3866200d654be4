package io.dowser.oozie;

import io.dowser.RunException;
import io.dowser.algorithms.internal.engine.StageJob;
import java.util.Optional;

/**
 * The action before the kill node. Oozie gives no message for a failed job or sub-workflow, so this
 * finds the cause and fails with it. It fails, since a rerun would skip it if it succeeded.
 */
public final class Explain {
  private Explain() {}

  /** Takes the name of the action that failed. */
  public static void main(String[] args) {
    WorkflowRun.act(
        run -> {
          run.output().end();
          Optional<String> cause = run.error();
          if (cause.isEmpty() && run.checkpoint().getPending() != null) {
            cause = StageJob.failure(run.conf(), run.folder(), run.checkpoint());
          }
          throw new RunException(
              cause.orElse(
                  "The action "
                      + args[0]
                      + " failed and left no message. If YARN killed its container, raise dowser.driver-memory-mb."));
        });
  }
}
