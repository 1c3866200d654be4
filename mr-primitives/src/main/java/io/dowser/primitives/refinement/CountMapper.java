package io.dowser.primitives.refinement;

import io.dowser.avro.ClassCount;
import io.dowser.avro.CountCheck;
import io.dowser.avro.Route;
import io.dowser.job.Tasks;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroValue;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Mapper;

/** Sends each count to the tests that need it: a left side's as it is, and a union's negated. */
public final class CountMapper
    extends Mapper<AvroKey<ClassCount>, NullWritable, AvroKey<Route>, AvroValue<ClassCount>> {
  private final Map<Integer, List<Integer>> users = new HashMap<>();
  private List<CountCheck> checks;

  @Override
  protected void setup(Context context) throws IOException {
    checks = Tasks.broadcast(context, CheckRefinement.CANDIDATES, CountCheck.class);
    for (int index = 0; index < checks.size(); index++) {
      for (int set : List.of(checks.get(index).getSide(), checks.get(index).getBoth())) {
        users.computeIfAbsent(set, unused -> new ArrayList<>()).add(index);
      }
    }
  }

  @Override
  protected void map(AvroKey<ClassCount> key, NullWritable nothing, Context context)
      throws IOException, InterruptedException {
    ClassCount count = key.datum();
    for (int index : users.getOrDefault(count.getSet(), List.of())) {
      long surplus =
          checks.get(index).getSide() == count.getSet() ? count.getSurplus() : -count.getSurplus();
      context.write(
          Tasks.route(index, 0), new AvroValue<>(new ClassCount(index, surplus, List.of())));
    }
  }
}
