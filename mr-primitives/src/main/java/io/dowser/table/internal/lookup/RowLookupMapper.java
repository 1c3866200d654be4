package io.dowser.table.internal.lookup;

import io.dowser.avro.FoundRow;
import io.dowser.avro.RowBlock;
import io.dowser.avro.RowQuery;
import io.dowser.job.Tasks;
import io.dowser.kernel.Nulls;
import io.dowser.kernel.Packed;
import io.dowser.kernel.RowBlocks;
import io.dowser.kernel.RowMatrix;
import io.dowser.table.TableAccess;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.avro.mapred.AvroKey;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Mapper;

/** Picks the wanted rows out of a block. */
public final class RowLookupMapper
    extends Mapper<AvroKey<RowBlock>, NullWritable, AvroKey<FoundRow>, NullWritable> {
  private TableAccess table;
  private long[] wanted;

  @Override
  protected void setup(Context context) throws IOException {
    table = TableAccess.of(context);
    wanted = Packed.longs(Tasks.broadcast(context, Lookups.WANTED, RowQuery.class).get(0).getIds());
  }

  @Override
  protected void map(AvroKey<RowBlock> key, NullWritable nothing, Context context)
      throws IOException, InterruptedException {
    RowBlock block = key.datum();
    int from = position(block.getFirstRow());
    int to = position(block.getFirstRow() + block.getRows());
    if (from == to) {
      return;
    }
    RowMatrix rows = RowMatrix.of(table.project(block), Nulls.EQUAL);
    long[] lines = RowBlocks.lines(block);
    for (int i = from; i < to; i++) {
      int row = (int) (wanted[i] - block.getFirstRow());
      List<Integer> codes =
          IntStream.range(0, rows.columns()).mapToObj(column -> rows.code(row, column)).toList();
      Tasks.emit(
          context, new FoundRow(wanted[i], block.getOrigin().getSource(), lines[row], codes));
    }
    Tasks.meter(context).add((long) rows.rows() * rows.columns());
  }

  private int position(long id) {
    int found = Arrays.binarySearch(wanted, id);
    return found < 0 ? ~found : found;
  }
}
