package io.dowser.benchmarks;

import io.dowser.kernel.ByteStrings;
import io.dowser.kernel.internal.CellIndex;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Numbers the cells of one column in a block of 65,536 rows. */
public class CellIndexBenchmark extends Kernel {
  private static final int ROWS = 1 << 16;

  @Param({"50", "1000000"})
  public int values;

  /** A cell of up to 7 bytes is its own key, and a longer one is hashed. */
  @Param({"false", "true"})
  public boolean longCells;

  private final CellIndex index = new CellIndex();
  private ByteStrings cells;

  @Setup
  @Initializer
  public void setUp() {
    cells = Inputs.cells(ROWS, values, longCells ? "customer number " : "");
  }

  @Benchmark
  public int[] number() {
    index.clear();
    return index.add(cells);
  }
}
