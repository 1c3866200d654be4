package io.dowser.primitives.join;

import io.dowser.avro.JoinBlock;
import io.dowser.avro.JoinRole;
import io.dowser.kernel.RowMatrix;
import io.dowser.primitives.eqclass.ClassSplitter;
import io.dowser.primitives.eqclass.Classes;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Joins the blocks of one cell. It holds one group, and a batch of the rows that stream past. */
public final class JoinCell {
  /** The column of a {@link JoinBlock} whose rows are all paired. */
  public static final int ALL_ROWS = -1;

  private final RowMatrix matrix;
  private final int column;
  private final int batchRows;
  private final PairVisitor visitor;
  private int held;
  private boolean withinIsDue;

  /**
   * Makes a cell.
   *
   * @param matrix an empty matrix for the cell's rows
   * @param column the column within whose classes held rows are paired, or {@link #ALL_ROWS}
   * @param batchRows how many streamed rows are gathered before they are joined
   */
  public JoinCell(RowMatrix matrix, int column, int batchRows, PairVisitor visitor) {
    this.matrix = matrix;
    this.column = column;
    this.batchRows = batchRows;
    this.visitor = visitor;
  }

  /** Takes a block. Streamed blocks must come last. */
  public void add(JoinBlock block) {
    matrix.add(block.getRows());
    if (block.getRole() != JoinRole.STREAMED) {
      held = matrix.rows();
      withinIsDue = block.getRole() == JoinRole.WITHIN;
    } else if (matrix.rows() - held >= batchRows) {
      flush();
    }
  }

  /** Joins what has come. Call it after the last block. */
  public void flush() {
    if (held > 0 && matrix.rows() > held) {
      visitor.between(matrix, range(0, held), range(held, matrix.rows()));
    }
    matrix.truncate(held);
    if (withinIsDue && column == ALL_ROWS) {
      visitor.within(matrix, range(0, held));
    } else if (withinIsDue) {
      Classes classes = new ClassSplitter().partition(matrix, column);
      for (int i = 0; i < classes.count(); i++) {
        visitor.within(
            matrix, Arrays.copyOfRange(classes.rows(), classes.start(i), classes.end(i)));
      }
    }
    withinIsDue = false;
  }

  private static int[] range(int from, int to) {
    return IntStream.range(from, to).toArray();
  }
}
