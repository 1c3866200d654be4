package io.dowser.table.internal.encode;

import io.dowser.avro.internal.LocalValues;
import io.dowser.benchmarks.Initializer;
import io.dowser.benchmarks.Inputs;
import io.dowser.benchmarks.Kernel;
import io.dowser.kernel.ByteStrings;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Numbers the cells of one column in a block of 65,536 rows. */
public class LocalDictionaryBenchmark extends Kernel {
  private static final int ROWS = 1 << 16;

  @Param({"50", "1000000"})
  public int values;

  /** A cell of up to 7 bytes is its own key, and a longer one is hashed. */
  @Param({"false", "true"})
  public boolean longCells;

  private final LocalDictionary dictionary = new LocalDictionary(ROWS);
  private ByteStrings cells;

  @Setup
  @Initializer
  public void setUp() {
    cells = Inputs.cells(ROWS, values, longCells ? "customer number " : "");
  }

  @Benchmark
  public LocalValues encode() {
    for (int row = 0; row < ROWS; row++) {
      dictionary.add(cells.data(), cells.start(row), cells.end(row));
    }
    return dictionary.drain(0, 0);
  }
}
