package io.dowser.primitives.refinement;

import io.dowser.avro.Candidate;
import io.dowser.avro.CheckRequest;
import io.dowser.avro.EvidenceBlock;
import io.dowser.avro.Verdict;
import io.dowser.job.Tasks;
import io.dowser.table.TableAccess;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Mapper;

/** Tests candidates on a table that it holds whole. It needs no reducer. */
public final class ValidateMapper
    extends Mapper<AvroKey<Candidate>, NullWritable, AvroKey<SpecificRecord>, NullWritable> {
  private final List<Candidate> candidates = new ArrayList<>();

  @Override
  protected void map(AvroKey<Candidate> candidate, NullWritable nothing, Context context) {
    candidates.add(candidate.datum());
  }

  @Override
  protected void cleanup(Context context) throws IOException, InterruptedException {
    Witnesses witnesses = new Witnesses(Tasks.parameter(context, CheckRequest.class));
    Validation validation =
        new Validation(TableAccess.of(context).load(), witnesses, Tasks.meter(context));
    for (Verdict verdict : validation.test(candidates)) {
      Tasks.emit(context, verdict);
    }
    for (EvidenceBlock block : witnesses.toBlocks()) {
      Tasks.emit(context, block);
    }
  }
}
