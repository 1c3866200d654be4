package io.dowser.primitives.join;

import io.dowser.avro.ClassCells;
import io.dowser.avro.ClassJoinRequest;
import io.dowser.avro.JoinBlock;
import io.dowser.avro.Route;
import io.dowser.avro.RowBlock;
import io.dowser.job.Tasks;
import io.dowser.kernel.RowBlocks;
import io.dowser.kernel.internal.BlockCutter;
import io.dowser.primitives.eqclass.internal.KeyBuckets;
import io.dowser.table.TableAccess;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroValue;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Mapper;

/**
 * Sends each row of a block, once for each column of a {@link ClassLayout}, to the cells of its
 * class.
 */
public final class ClassJoinMapper
    extends Mapper<AvroKey<RowBlock>, NullWritable, AvroKey<Route>, AvroValue<JoinBlock>> {
  static final String REQUEST = "layout";

  /** For each column, the position among the large classes of each code that has one. */
  private final Map<Integer, Map<Integer, Integer>> large = new HashMap<>();

  private TableAccess table;
  private ClassJoinRequest request;

  @Override
  protected void setup(Context context) throws IOException {
    table = TableAccess.of(context);
    request = Tasks.broadcast(context, REQUEST, ClassJoinRequest.class).get(0);
    for (int i = 0; i < request.getLarge().size(); i++) {
      ClassCells cells = request.getLarge().get(i);
      large.computeIfAbsent(cells.getColumn(), column -> new HashMap<>()).put(cells.getCode(), i);
    }
  }

  @Override
  protected void map(AvroKey<RowBlock> key, NullWritable nothing, Context context)
      throws IOException, InterruptedException {
    RowBlock block = table.project(key.datum());
    BlockCutter cutter = new BlockCutter(block);
    int buckets = request.getBuckets();
    long firstBucket = request.getFirstBucket();
    for (int column : request.getColumns()) {
      for (Map.Entry<Integer, RowBlock> part : cutter.split(labels(block, column)).entrySet()) {
        if (part.getKey() < buckets) {
          JoinMapper.send(
              part.getValue(),
              JoinLayout.triangle(1),
              column,
              firstBucket + part.getKey(),
              context);
        } else {
          ClassCells cells = request.getLarge().get(part.getKey() - buckets);
          JoinMapper.send(
              part.getValue(),
              JoinLayout.from(cells.getLayout()),
              column,
              cells.getFirstCell(),
              context);
        }
      }
      firstBucket += buckets;
      Tasks.meter(context).add((long) block.getRows() * table.columnCount());
    }
  }

  /** Labels each row with its bucket, or above the buckets with its large class. */
  private int[] labels(RowBlock block, int column) {
    int[] labels = KeyBuckets.of(block, new int[] {column}, table.nulls(), request.getBuckets());
    Map<Integer, Integer> own = large.get(column);
    if (own != null) {
      int[] codes = RowBlocks.column(block, column);
      for (int row = 0; row < codes.length; row++) {
        Integer position = own.get(codes[row]);
        labels[row] = position == null ? labels[row] : request.getBuckets() + position;
      }
    }
    return labels;
  }
}
