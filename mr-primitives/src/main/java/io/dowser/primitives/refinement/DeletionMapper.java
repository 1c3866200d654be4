package io.dowser.primitives.refinement;

import io.dowser.avro.Candidate;
import io.dowser.avro.CountRequest;
import io.dowser.avro.ViolationCount;
import io.dowser.job.Tasks;
import io.dowser.table.TableAccess;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.mapred.AvroKey;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Mapper;

/** Counts the violations of FDs and keys on a table that it holds whole. It needs no reducer. */
public final class DeletionMapper
    extends Mapper<AvroKey<Candidate>, NullWritable, AvroKey<ViolationCount>, NullWritable> {
  private final List<Candidate> candidates = new ArrayList<>();

  @Override
  protected void map(AvroKey<Candidate> candidate, NullWritable nothing, Context context) {
    candidates.add(candidate.datum());
  }

  @Override
  protected void cleanup(Context context) throws IOException, InterruptedException {
    Deletions deletions =
        new Deletions(
            candidates, Tasks.parameter(context, CountRequest.class), Tasks.meter(context));
    deletions.addTable(TableAccess.of(context).load());
    for (ViolationCount count : deletions.counts()) {
      Tasks.emit(context, count);
    }
  }
}
