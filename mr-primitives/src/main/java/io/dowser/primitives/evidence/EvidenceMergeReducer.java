package io.dowser.primitives.evidence;

import io.dowser.avro.EvidenceBlock;
import io.dowser.avro.Route;
import io.dowser.job.JobSpec;
import io.dowser.job.Tasks;
import java.io.IOException;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroValue;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Reducer;
import org.apache.hadoop.mapreduce.TaskInputOutputContext;

/** Unites the evidence of many tasks, and adds up the counts of equal sets. */
public final class EvidenceMergeReducer
    extends Reducer<
        AvroKey<Route>, AvroValue<EvidenceBlock>, AvroKey<EvidenceBlock>, NullWritable> {
  @Override
  protected void reduce(
      AvroKey<Route> key, Iterable<AvroValue<EvidenceBlock>> values, Context context)
      throws IOException, InterruptedException {
    EvidenceSets evidence = new EvidenceSets(GenEvSet.space(context).words());
    values.forEach(block -> evidence.add(block.datum()));
    Tasks.emitAll(context, evidence.toBlocks());
    Tasks.meter(context).add(evidence.size());
  }

  /** Sends a mapper's evidence to this reducer. */
  public static void send(
      EvidenceSets evidence,
      TaskInputOutputContext<?, ?, AvroKey<Route>, AvroValue<EvidenceBlock>> context)
      throws IOException, InterruptedException {
    for (EvidenceBlock block : evidence.toBlocks()) {
      context.write(Tasks.route(0, 0), new AvroValue<>(block));
    }
  }

  /** Makes this the reducer of a job whose mappers call {@link #send}. */
  public static JobSpec addTo(JobSpec job, EvidenceSpace space) {
    return job.reduce(EvidenceMergeReducer.class, 1, EvidenceBlock.getClassSchema())
        .parameter(space.toRecord());
  }
}
