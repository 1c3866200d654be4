package io.dowser.primitives.eqclass;

import io.dowser.avro.ClassCount;
import io.dowser.avro.EquivalenceClasses;
import io.dowser.avro.Intersection;
import io.dowser.avro.JoinRequest;
import io.dowser.avro.Route;
import io.dowser.job.Tasks;
import io.dowser.kernel.internal.Numbers;
import io.dowser.table.TableAccess;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroValue;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Reducer;

/** Intersects the wanted pairs of partitions in one cell. It holds the cell's first group. */
public final class IntersectReducer
    extends Reducer<
        AvroKey<Route>, AvroValue<EquivalenceClasses>, AvroKey<SpecificRecord>, NullWritable> {
  private final Map<Integer, List<Intersection>> bySet = new HashMap<>();
  private int groups;
  private Intersector intersector;

  @Override
  protected void setup(Context context) throws IOException {
    groups = Tasks.parameter(context, JoinRequest.class).getGroups();
    intersector = new Intersector(Math.toIntExact(TableAccess.of(context).rows()));
    for (Intersection wanted :
        Tasks.broadcast(context, IntersectMapper.WANTED, Intersection.class)) {
      for (int set : List.of(wanted.getFirst(), wanted.getSecond())) {
        bySet.computeIfAbsent(set, unused -> new ArrayList<>()).add(wanted);
      }
    }
  }

  @Override
  protected void reduce(
      AvroKey<Route> key, Iterable<AvroValue<EquivalenceClasses>> values, Context context)
      throws IOException, InterruptedException {
    long cell = key.datum().getGroup();
    Map<Integer, Classes> held = new HashMap<>();
    int heldGroup = -1;
    for (AvroValue<EquivalenceClasses> value : values) {
      int set = value.datum().getSet();
      Classes classes = Classes.of(value.datum());
      for (Intersection wanted : bySet.getOrDefault(set, List.of())) {
        Classes other = held.get(wanted.getFirst() == set ? wanted.getSecond() : wanted.getFirst());
        if (other != null && IntersectMapper.cell(groups, wanted) == cell) {
          Classes product = intersector.intersect(other, classes);
          Tasks.emit(context, new ClassCount(wanted.getId(), (long) product.surplus(), List.of()));
          Tasks.emit(context, Partitions.toRecord(wanted.getId(), product));
          Tasks.meter(context).add((long) other.size() + classes.size());
        }
      }
      heldGroup = heldGroup < 0 ? Numbers.bucket(set, groups) : heldGroup;
      if (Numbers.bucket(set, groups) == heldGroup) {
        held.put(set, classes);
      }
    }
  }
}
