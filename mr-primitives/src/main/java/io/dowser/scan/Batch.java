package io.dowser.scan;

/** Some rows of a table, column by column. It is valid only during the call that gets it. */
public interface Batch {
  /** Returns the number of rows, which is at least 1. */
  int rows();

  /** Returns the cells of a column, by its position among those that are scanned. */
  Cells column(int column);

  /**
   * Returns a number that no other row has, and that rises through the table. Batches come in any
   * order, so a measure that wants the first rows of something keeps those with the least.
   */
  long position(int row);
}
