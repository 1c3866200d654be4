package io.dowser.primitives.eqclass;

import io.dowser.avro.EquivalenceClasses;
import io.dowser.avro.Intersection;
import io.dowser.avro.JoinRequest;
import io.dowser.avro.Route;
import io.dowser.job.Tasks;
import io.dowser.kernel.Packed;
import io.dowser.kernel.internal.Numbers;
import io.dowser.kernel.internal.Triangle;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroValue;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Mapper;

/**
 * Sends whole partitions to those cells of a triangle in which they meet one that they are to be
 * intersected with.
 */
public final class IntersectMapper
    extends Mapper<
        AvroKey<EquivalenceClasses>, NullWritable, AvroKey<Route>, AvroValue<EquivalenceClasses>> {
  static final String WANTED = "intersections";

  private final Map<Integer, Set<Long>> cells = new HashMap<>();
  private int groups;

  @Override
  protected void setup(Context context) throws IOException {
    groups = Tasks.parameter(context, JoinRequest.class).getGroups();
    for (Intersection wanted : Tasks.broadcast(context, WANTED, Intersection.class)) {
      for (int set : List.of(wanted.getFirst(), wanted.getSecond())) {
        cells.computeIfAbsent(set, unused -> new TreeSet<>()).add(cell(groups, wanted));
      }
    }
  }

  @Override
  protected void map(AvroKey<EquivalenceClasses> key, NullWritable nothing, Context context)
      throws IOException, InterruptedException {
    EquivalenceClasses partition = key.datum();
    for (long cell : cells.getOrDefault(partition.getSet(), Set.of())) {
      // By group, so that the reducer has all of the first before the second streams past.
      context.write(
          Tasks.route(cell, Numbers.bucket(partition.getSet(), groups)),
          new AvroValue<>(partition));
      Tasks.meter(context).add(Packed.count(partition.getRows()));
    }
  }

  static long cell(int groups, Intersection wanted) {
    return Triangle.cell(
        Numbers.bucket(wanted.getFirst(), groups), Numbers.bucket(wanted.getSecond(), groups));
  }
}
