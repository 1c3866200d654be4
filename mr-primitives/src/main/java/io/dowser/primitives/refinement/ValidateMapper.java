package io.dowser.primitives.refinement;

import io.dowser.avro.Candidate;
import io.dowser.avro.CheckRequest;
import io.dowser.job.Tasks;
import io.dowser.kernel.RowMatrix;
import io.dowser.primitives.refinement.internal.Validation;
import io.dowser.primitives.refinement.internal.Witnesses;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;

/** Tests candidates on a table that it holds whole. It needs no reducer. */
public final class ValidateMapper extends BatchMapper<Candidate, SpecificRecord> {
  @Override
  List<SpecificRecord> process(List<Candidate> candidates, RowMatrix table, Context context)
      throws IOException {
    Witnesses witnesses = new Witnesses(Tasks.parameter(context, CheckRequest.class));
    List<SpecificRecord> output =
        new ArrayList<>(new Validation(table, witnesses, Tasks.meter(context)).test(candidates));
    output.addAll(witnesses.toBlocks());
    return output;
  }
}
