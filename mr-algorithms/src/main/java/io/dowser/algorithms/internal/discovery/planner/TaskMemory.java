package io.dowser.algorithms.internal.discovery.planner;

import io.dowser.RunException;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.internal.engine.Step;
import io.dowser.algorithms.internal.rule.Spelling;
import io.dowser.internal.Messages;
import io.dowser.job.Resources;
import io.dowser.kernel.RowMatrix;
import io.dowser.table.Table;
import java.util.List;
import java.util.Locale;

/** Whether a task can hold the table. */
public record TaskMemory(Table table, Step step) {
  /** The share of a task's heap that a loaded table may take. Classes and trees need the rest. */
  private static final double TABLE_SHARE = 0.4;

  /** Sorting rows into classes takes about this much for each, however few columns they have. */
  private static final int CLASS_BYTES_PER_ROW = 32;

  /** Returns the values of "small memory" that the settings and the heap leave, large first. */
  public List<Boolean> choices() {
    boolean addressable = table.rows() * table.columnCount() <= RowMatrix.MAX_CELLS;
    return switch (step.settings().get(Option.MEMORY)) {
      case SMALL -> List.of(true);
      case AUTO -> addressable && fits() ? List.of(false, true) : List.of(true);
      case LARGE -> {
        if (!addressable) {
          throw new RunException(
              "--memory large takes up to 2^31 cells, and the table has more. Give --memory small.");
        }
        yield List.of(false);
      }
    };
  }

  /** Tells whether the tasks that share a JVM may each hold other columns of the table. */
  public boolean fitsEachThread() {
    Resources resources = step.resources();
    return step.smallMemory()
        || !resources.embedded()
        || (double) table.loadedBytes() * resources.threads()
            <= tableShare() * (double) resources.heapBytes();
  }

  private boolean fits() {
    return table.loadedBytes() <= tableShare() * step.resources().heapBytes();
  }

  /** The classes of a narrow table outweigh it, and the two may take twice a wide table's share. */
  private double tableShare() {
    double loaded = (double) table.loadedBytes();
    double classes = (double) table.rows() * CLASS_BYTES_PER_ROW;
    return loaded >= classes ? TABLE_SHARE : 2 * TABLE_SHARE * loaded / (loaded + classes);
  }

  /** Describes the table and what there is to run it on. */
  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%s and %s take %,.1f MB in a task: %s %.0f%% of its heap of %,d MB.\n%s; a job takes %s s to start.\n",
        Messages.count(table.rows(), "row"),
        Messages.count(table.columnCount(), "column"),
        table.loadedBytes() / 1048576.0,
        fits() ? "within" : "too much for large memory, which may take",
        100 * tableShare(),
        step.resources().heapBytes() >> 20,
        Messages.count(step.resources().workers(), "worker"),
        Spelling.number(step.jobStartMillis() / 1e3));
  }
}
