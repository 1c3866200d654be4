package io.dowser.primitives.join;

import io.dowser.avro.JoinBlock;
import io.dowser.job.JobSpec;
import io.dowser.job.Resources;
import io.dowser.kernel.RowMatrix;
import io.dowser.kernel.internal.Numbers;
import io.dowser.table.Table;

/** A join of a table's rows with each other, which a {@link JoinReducer} makes into a job. */
public final class Join {
  private final JobSpec mapSide;
  private final int reducers;

  private Join(JobSpec mapSide, int reducers) {
    this.mapSide = mapSide;
    this.reducers = reducers;
  }

  /** Joins all pairs by a triangle with a cell for each worker, or more if memory needs them. */
  public static Join triangle(Table table, Resources resources) {
    return of(table, JoinLayout.triangle(groups(table, resources)), resources);
  }

  /** Joins the pairs that a layout brings together. */
  public static Join of(Table table, JoinLayout layout, Resources resources) {
    JobSpec job =
        table
            .scannedBy(JobSpec.of(JoinMapper.class, resources), resources)
            .parameter(layout.toRecord())
            .shuffleBytes(table.loadedBytes() / 2 * Math.min(layout.groups(), layout.cellCount()));
    // Up to two reducers a worker: a diagonal cell is half the work of the others.
    return new Join(job, Numbers.clamp(layout.cellCount(), 1, 2 * resources.workers()));
  }

  /** Returns the job in which the given reducer takes the pairs. */
  public JobSpec into(Class<? extends JoinReducer<?>> reducer) {
    return mapSide.reduce(reducer, reducers, JoinBlock.getClassSchema());
  }

  /** Returns how many rows a group may have: a cell holds one, and as many streamed rows. */
  public static int groupRows(long budgetBytes, int columns) {
    return Numbers.clamp(budgetBytes / 2 / RowMatrix.bytesPerRow(columns), 2, 1 << 28);
  }

  private static int groups(Table table, Resources resources) {
    return JoinLayout.side(
        resources.workers(), table.rows(), groupRows(resources.budgetBytes(), table.columnCount()));
  }
}
