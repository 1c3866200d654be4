package io.dowser.primitives.refinement;

import io.dowser.avro.Clause;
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

/** Counts the pairs that meet clauses, on a table that it holds whole. It needs no reducer. */
public final class ClauseMapper
    extends Mapper<AvroKey<Clause>, NullWritable, AvroKey<ViolationCount>, NullWritable> {
  private final List<Clause> clauses = new ArrayList<>();

  @Override
  protected void map(AvroKey<Clause> clause, NullWritable nothing, Context context) {
    clauses.add(clause.datum());
  }

  @Override
  protected void cleanup(Context context) throws IOException, InterruptedException {
    ClauseCounts counts =
        new ClauseCounts(
            clauses, Tasks.parameter(context, CountRequest.class), Tasks.meter(context));
    counts.count(TableAccess.of(context).load(), 0);
    for (ViolationCount count : counts.counts()) {
      Tasks.emit(context, count);
    }
  }
}
