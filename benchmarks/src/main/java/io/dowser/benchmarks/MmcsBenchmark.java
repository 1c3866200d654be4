package io.dowser.benchmarks;

import io.dowser.primitives.cover.internal.CoverLimits;
import io.dowser.primitives.cover.internal.Edges;
import io.dowser.primitives.cover.internal.Mmcs;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.Blackhole;

/** Lists the minimal covers of 200 random edges, each with about half of the elements. */
public class MmcsBenchmark extends Kernel {
  @Param({"20", "30"})
  public int elements;

  private Edges edges;

  @Setup
  @Initializer
  public void setUp() {
    Random random = Inputs.random();
    edges = new Edges(elements);
    while (edges.size() < 200) {
      edges.add(new long[] {random.nextLong(1, 1L << elements)});
    }
  }

  @Benchmark
  public void cover(Blackhole sink) {
    Mmcs.cover(edges, CoverLimits.ofSize(elements, elements), (cover, size) -> sink.consume(size));
  }
}
