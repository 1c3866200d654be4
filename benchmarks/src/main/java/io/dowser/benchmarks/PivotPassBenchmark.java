package io.dowser.benchmarks;

import io.dowser.avro.PivotRequest;
import io.dowser.avro.PivotShare;
import io.dowser.kernel.Meter;
import io.dowser.kernel.RowMatrix;
import io.dowser.primitives.evidence.EvidenceSets;
import io.dowser.primitives.refinement.Targets;
import io.dowser.primitives.refinement.internal.PivotPass;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Finds the evidence against every false FD of 50,000 rows, with no seeds. */
public class PivotPassBenchmark extends Kernel {
  @Param({"10", "16"})
  public int columns;

  private RowMatrix table;
  private PivotRequest request;

  @Setup
  @Initializer
  public void setUp() {
    table = Inputs.table(50_000, columns);
    request = new PivotRequest(Targets.constants(columns), columns);
  }

  @Benchmark
  public EvidenceSets pass() {
    EvidenceSets seeds = new EvidenceSets(Targets.space(request.getTargets(), columns).words());
    PivotPass pass = new PivotPass(columns, request, seeds, Meter.NONE);
    for (int pivot = PivotPass.NO_PIVOT; pivot < columns; pivot++) {
      pass.run(table, new PivotShare(pivot, 0, 1));
    }
    return pass.found();
  }
}
