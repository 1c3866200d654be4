package io.dowser.primitives.refinement;

import io.dowser.avro.Candidate;
import io.dowser.avro.EquivalenceClasses;
import io.dowser.avro.Verdict;
import io.dowser.avro.Violation;
import io.dowser.job.Tasks;
import io.dowser.kernel.RowMatrix;
import io.dowser.primitives.eqclass.Classes;
import io.dowser.primitives.refinement.internal.ClassCheck;
import io.dowser.table.TableAccess;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import org.apache.avro.mapred.AvroKey;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Mapper;

/**
 * Tests candidates on the stored partitions of their left sides, with the table at hand. It needs
 * no reducer.
 */
public final class PartitionCheckMapper
    extends Mapper<AvroKey<EquivalenceClasses>, NullWritable, AvroKey<Verdict>, NullWritable> {
  private final Map<Integer, Candidate> candidates = new HashMap<>();
  private RowMatrix table;
  private ClassCheck check;

  @Override
  protected void setup(Context context) throws IOException {
    Tasks.broadcast(context, CheckRefinement.CANDIDATES, Candidate.class)
        .forEach(each -> candidates.put(each.getSide().getId(), each));
    table = TableAccess.of(context).load();
    check = new ClassCheck(table);
  }

  @Override
  protected void map(AvroKey<EquivalenceClasses> key, NullWritable nothing, Context context)
      throws IOException, InterruptedException {
    Candidate candidate = candidates.get(key.datum().getSet());
    if (candidate != null) {
      Classes classes = Classes.of(key.datum());
      List<Violation> violations = new ArrayList<>();
      check.test(
          classes,
          new LinkedHashSet<>(candidate.getTargets()),
          (target, first, second) ->
              violations.add(new Violation(target, table.id(first), table.id(second))));
      Tasks.emit(context, new Verdict(candidate.getSide().getId(), violations));
      Tasks.meter(context)
          .add((long) classes.size() * (1 + candidate.getTargets().size() - violations.size()));
    }
  }
}
