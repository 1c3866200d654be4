package io.dowser.primitives.evidence;

import io.dowser.avro.EvidenceBlock;
import io.dowser.avro.EvidenceRequest;
import io.dowser.job.JobSpec;
import io.dowser.job.RecordFiles;
import io.dowser.job.Resources;
import io.dowser.job.Tasks;
import io.dowser.primitives.join.Join;
import io.dowser.table.Table;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.JobContext;

/**
 * Builds the jobs of genEVSet, which write {@link EvidenceBlock} records, and reads their output.
 */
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

  /** Adds the evidence in a job's output folder to {@code target}. */
  public static void read(Configuration conf, Path output, EvidenceSets target) throws IOException {
    RecordFiles.forEach(
        conf,
        RecordFiles.list(conf, output, EvidenceBlock.class),
        EvidenceBlock.class,
        target::add);
  }

  /** Returns the space that a task's job was given. */
  public static EvidenceSpace space(JobContext context) throws IOException {
    return EvidenceSpace.from(Tasks.parameter(context, EvidenceRequest.class));
  }
}
