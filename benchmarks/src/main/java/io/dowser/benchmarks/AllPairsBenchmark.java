package io.dowser.benchmarks;

import io.dowser.kernel.Meter;
import io.dowser.kernel.RowMatrix;
import io.dowser.primitives.evidence.AllPairs;
import io.dowser.primitives.evidence.EvidenceSets;
import io.dowser.primitives.evidence.EvidenceSpace;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Counts the evidence of the 2 million pairs of 2,000 rows. */
public class AllPairsBenchmark extends Kernel {
  private static final int ROWS = 2_000;

  /** The wider table has too many possible patterns to count them in an array. */
  @Param({"8", "24"})
  public int columns;

  @Param({"false", "true"})
  public boolean ordered;

  private final int[] rows = IntStream.range(0, ROWS).toArray();
  private RowMatrix table;
  private EvidenceSpace space;

  @Setup
  @Initializer
  public void setUp() {
    table = Inputs.table(ROWS, columns);
    space = ordered ? EvidenceSpace.orders(columns) : EvidenceSpace.differences(columns);
  }

  @Benchmark
  public EvidenceSets compare() {
    AllPairs pairs = new AllPairs(space, Meter.NONE);
    pairs.within(table, rows);
    EvidenceSets evidence = new EvidenceSets(space.words());
    pairs.drainTo(evidence, any -> true);
    return evidence;
  }
}
