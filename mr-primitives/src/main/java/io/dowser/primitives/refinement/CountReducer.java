package io.dowser.primitives.refinement;

import io.dowser.avro.ClassCount;
import io.dowser.avro.CountCheck;
import io.dowser.avro.Route;
import io.dowser.avro.Verdict;
import io.dowser.avro.Violation;
import io.dowser.job.Tasks;
import java.io.IOException;
import java.util.List;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroValue;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Reducer;

/** Tests an FD by counts: it holds if its right side adds no class to those of its left. */
public final class CountReducer
    extends Reducer<AvroKey<Route>, AvroValue<ClassCount>, AvroKey<Verdict>, NullWritable> {
  private List<CountCheck> checks;

  @Override
  protected void setup(Context context) throws IOException {
    checks = Tasks.broadcast(context, CheckRefinement.CANDIDATES, CountCheck.class);
  }

  @Override
  protected void reduce(AvroKey<Route> key, Iterable<AvroValue<ClassCount>> values, Context context)
      throws IOException, InterruptedException {
    CountCheck check = checks.get((int) key.datum().getGroup());
    long added = 0;
    for (AvroValue<ClassCount> value : values) {
      added += value.datum().getSurplus();
    }
    List<Violation> violations =
        added == 0
            ? List.of()
            : List.of(new Violation(Targets.constant(check.getColumn()), -1L, -1L));
    Tasks.emit(context, new Verdict(check.getSide(), violations));
  }
}
