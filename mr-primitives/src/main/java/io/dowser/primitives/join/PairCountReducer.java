package io.dowser.primitives.join;

import io.dowser.avro.JoinLoad;
import io.dowser.job.Tasks;
import io.dowser.kernel.RowMatrix;
import io.dowser.kernel.internal.Numbers;
import java.io.IOException;

/** Counts the pairs that a join brings together, and does nothing else with them. */
public final class PairCountReducer extends JoinReducer<JoinLoad> {
  private long cells;
  private long pairs;

  @Override
  protected PairVisitor visitor(int column) {
    cells++;
    return new PairVisitor() {
      @Override
      public void within(RowMatrix matrix, int[] rows) {
        pairs += Numbers.pairs(rows.length);
      }

      @Override
      public void between(RowMatrix matrix, int[] left, int[] right) {
        pairs += (long) left.length * right.length;
      }
    };
  }

  @Override
  protected void cleanup(Context context) throws IOException, InterruptedException {
    Tasks.emit(context, new JoinLoad(cells, pairs));
  }
}
