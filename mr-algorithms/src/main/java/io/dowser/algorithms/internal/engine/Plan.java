package io.dowser.algorithms.internal.engine;

import java.io.IOException;

/**
 * An algorithm as a state machine. It keeps nothing in fields from one call to the next, since each
 * may be made in a new JVM; and it does the same when it is called again with the same step.
 */
@FunctionalInterface
public interface Plan {
  /**
   * Reads what the last stage wrote, does the driver's share of the work, and says what follows.
   */
  Next next(Step step) throws IOException;
}
