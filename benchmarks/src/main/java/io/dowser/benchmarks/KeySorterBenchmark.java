package io.dowser.benchmarks;

import io.dowser.kernel.ByteStrings;
import io.dowser.primitives.sort.internal.KeySorter;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Sorts 200,000 keys. */
public class KeySorterBenchmark extends Kernel {
  @Param({"1000", "10000000"})
  public int values;

  /** The bytes at the start that all keys share, which the sorter has to read past. */
  @Param({"0", "20"})
  public int sharedBytes;

  private final KeySorter sorter = new KeySorter();
  private ByteStrings keys;

  @Setup
  @Initializer
  public void setUp() {
    keys = Inputs.cells(200_000, values, "k".repeat(sharedBytes));
  }

  @Benchmark
  public int[] sort() {
    return sorter.sort(keys);
  }
}
