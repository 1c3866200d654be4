package io.dowser.algorithms.internal.discovery.planner;

import io.dowser.algorithms.internal.engine.Stage;
import io.dowser.internal.Messages;
import java.util.List;

/**
 * What a strategy is expected to cost after encoding.
 *
 * @param work the seconds of work in tasks, with all workers busy
 * @param cause what that work mostly is
 */
record Estimate(
    Strategy strategy, List<Stage> stages, int jobs, double starting, double work, String cause) {
  double seconds() {
    return starting + work;
  }

  /** Returns what most of the time goes to. */
  String mainCost() {
    return starting > work ? "starting " + Messages.count(jobs, "job") : cause;
  }
}
