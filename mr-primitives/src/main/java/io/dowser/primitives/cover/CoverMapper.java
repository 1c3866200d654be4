package io.dowser.primitives.cover;

import static java.util.Objects.requireNonNull;

import io.dowser.RunException;
import io.dowser.avro.CoverRequest;
import io.dowser.avro.CoverShare;
import io.dowser.avro.EvidenceBlock;
import io.dowser.avro.KeyBlock;
import io.dowser.avro.Route;
import io.dowser.job.Tasks;
import io.dowser.primitives.evidence.EvidenceSets;
import io.dowser.primitives.evidence.EvidenceSpace;
import io.dowser.primitives.sort.KeyBuilder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroValue;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Mapper;

/** Finds the covers of some top branches of a target, from evidence that every task holds. */
public final class CoverMapper
    extends Mapper<AvroKey<CoverShare>, NullWritable, AvroKey<Route>, AvroValue<KeyBlock>> {
  static final String REQUEST = "request";
  static final String EVIDENCE = "evidence";

  /**
   * A target's covers of one size are spread over this many groups, to keep each one's sort small.
   */
  private static final int GROUPS_PER_SIZE = 1 << 8;

  private static final int BATCH = 1 << 12;

  private final Map<Long, KeyBuilder> batches = new TreeMap<>();
  private CoverProblem problem;

  @Override
  protected void setup(Context context) throws IOException {
    CoverRequest request = Tasks.broadcast(context, REQUEST, CoverRequest.class).get(0);
    EvidenceSets evidence = new EvidenceSets(EvidenceSpace.from(request.getEvidence()).words());
    Tasks.broadcast(context, EVIDENCE, EvidenceBlock.class).forEach(evidence::add);
    problem = CoverProblem.of(request, evidence);
  }

  @Override
  protected void map(AvroKey<CoverShare> key, NullWritable nothing, Context context) {
    CoverShare share = key.datum();
    AtomicLong branch = new AtomicLong();
    problem
        .search(share.getTarget())
        .run(
            () -> branch.getAndIncrement() % share.getShares() == share.getShare(),
            (target, elements, size, violations) ->
                add(
                    target,
                    Arrays.stream(elements, 0, size).sorted().toArray(),
                    violations,
                    context),
            Tasks.meter(context));
    List.copyOf(batches.keySet()).forEach(group -> send(group, context));
  }

  private void add(int target, int[] cover, long violations, Context context) {
    long group =
        (((long) target << Short.SIZE) + cover.length) * GROUPS_PER_SIZE
            + (cover.length == 0 ? 0 : Math.min(cover[0], GROUPS_PER_SIZE - 1));
    KeyBuilder batch = batches.computeIfAbsent(group, unused -> new KeyBuilder()).putInt(target);
    Arrays.stream(cover).forEach(batch::putInt);
    batch.end(violations);
    if (batch.size() >= BATCH) {
      send(group, context);
    }
  }

  private void send(long group, Context context) {
    try {
      context.write(
          Tasks.route(group, 0), new AvroValue<>(requireNonNull(batches.remove(group)).toRecord()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw RunException.interrupted();
    }
  }
}
