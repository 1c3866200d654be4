package io.dowser.primitives.eqclass;

import io.dowser.avro.EquivalenceClasses;
import io.dowser.avro.GroupBlock;
import io.dowser.avro.LabelRequest;
import io.dowser.avro.Route;
import io.dowser.avro.RowBlock;
import io.dowser.job.Tasks;
import io.dowser.kernel.RowBlocks;
import io.dowser.table.TableAccess;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroValue;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Mapper;

/**
 * Cuts a table's blocks and parts of its partitions at the same rows, and sends each piece to its
 * range.
 */
public final class LabelMapper
    extends Mapper<AvroKey<SpecificRecord>, NullWritable, AvroKey<Route>, AvroValue<GroupBlock>> {
  /**
   * The set of a piece that holds the table's own columns. Any other holds one column of labels.
   */
  static final int TABLE = -1;

  static final String REQUEST = "request";

  private TableAccess table;
  private LabelRequest request;
  private Set<Integer> wanted;

  @Override
  protected void setup(Context context) throws IOException {
    table = TableAccess.of(context);
    request = Tasks.broadcast(context, REQUEST, LabelRequest.class).get(0);
    wanted = new HashSet<>(request.getSets());
  }

  @Override
  protected void map(AvroKey<SpecificRecord> key, NullWritable nothing, Context context)
      throws IOException, InterruptedException {
    if (key.datum() instanceof RowBlock block) {
      send(TABLE, table.project(block), context);
    } else if (key.datum() instanceof EquivalenceClasses part && wanted.contains(part.getSet())) {
      Optional<RowBlock> labels = Partitions.labelBlock(part);
      if (labels.isPresent()) {
        send(part.getSet(), labels.get(), context);
      }
    }
  }

  private void send(int set, RowBlock block, Context context)
      throws IOException, InterruptedException {
    int[] ranges =
        Arrays.stream(RowBlocks.rowIds(block))
            .mapToInt(id -> (int) (id / request.getBlockRows()))
            .toArray();
    for (Map.Entry<Integer, RowBlock> piece : RowBlocks.split(block, ranges).entrySet()) {
      context.write(
          Tasks.route(piece.getKey(), 0), new AvroValue<>(new GroupBlock(set, piece.getValue())));
    }
    Tasks.meter(context).add((long) block.getRows() * block.getColumns().size());
  }
}
