package io.dowser.primitives.evidence;

import io.dowser.avro.ClassCount;
import io.dowser.avro.EvidenceBlock;
import io.dowser.avro.EvidenceRequest;
import io.dowser.avro.Window;
import io.dowser.avro.WindowEvidence;
import io.dowser.job.JobSpec;
import io.dowser.job.Resources;
import io.dowser.job.Tasks;
import io.dowser.primitives.join.Join;
import io.dowser.table.Table;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.mapreduce.JobContext;

/** Builds the jobs of genEVSet, which write {@link EvidenceBlock} records. */
public final class GenEvSet {
  private GenEvSet() {}

  /** Makes the evidence of every pair of a join. */
  public static JobSpec of(Join join, EvidenceSpace space) {
    return join.into(EvidenceReducer.class).parameter(space.toRecord());
  }

  /** Makes the evidence of a small sample of pairs that agree on much. */
  public static JobSpec sample(Table table, EvidenceSpace space, Resources resources) {
    return EvidenceMergeReducer.addTo(
        table.scannedBy(JobSpec.of(SampleMapper.class, resources), resources), space);
  }

  /**
   * Makes the evidence of window joins, as {@link WindowEvidence} records.
   *
   * @param counts the large classes, as for {@link Join#byClass}
   */
  public static JobSpec windows(
      Table table,
      List<Window> windows,
      List<ClassCount> counts,
      EvidenceSpace space,
      Resources resources) {
    return Join.byClass(
            table,
            windows.stream().map(Window::getColumn).toList(),
            counts,
            WindowReducer.class,
            resources)
        .broadcast(WindowReducer.WINDOWS, windows)
        .parameter(space.toRecord());
  }

  /** Returns the space that a task's job was given. */
  public static EvidenceSpace space(JobContext context) throws IOException {
    return EvidenceSpace.from(Tasks.parameter(context, EvidenceRequest.class));
  }
}
