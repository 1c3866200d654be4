package io.dowser.table.internal.encode;

import io.dowser.avro.Route;
import io.dowser.avro.RowBlock;
import io.dowser.avro.internal.RankRequest;
import io.dowser.avro.internal.RankRun;
import io.dowser.job.Tasks;
import io.dowser.kernel.Packed;
import io.dowser.kernel.RowBlocks;
import io.dowser.kernel.internal.Groups;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroValue;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Reducer;

/** Replaces a block's local codes with the table's. A cell that got no rank is null. */
public final class RecodeReducer
    extends Reducer<AvroKey<Route>, AvroValue<SpecificRecord>, AvroKey<RowBlock>, NullWritable> {
  private List<List<Integer>> rangeStarts;

  /** For each column, the table's code for each local code. */
  private int[][] codes;

  @Override
  protected void setup(Context context) throws IOException {
    RankRequest request = new RankTask(context).request();
    rangeStarts = request.getRangeStarts();
    codes = new int[rangeStarts.size()][request.getParse().getBlockRows()];
  }

  @Override
  protected void reduce(
      AvroKey<Route> block, Iterable<AvroValue<SpecificRecord>> values, Context context)
      throws IOException, InterruptedException {
    for (AvroValue<SpecificRecord> value : values) {
      if (value.datum() instanceof RankRun run) {
        int start = rangeStarts.get(run.getColumn()).get(run.getRange());
        int[] localCodes = Packed.ints(run.getLocalCodes());
        int[] ranks = Packed.ints(run.getRanks());
        int[] column = codes[run.getColumn()];
        for (int i = 0; i < ranks.length; i++) {
          column[localCodes[i]] = start + ranks[i];
        }
      } else {
        RowBlock rows = (RowBlock) value.datum();
        List<ByteBuffer> columns = new ArrayList<>();
        for (int column = 0; column < codes.length; column++) {
          columns.add(Packed.of(Groups.gather(codes[column], RowBlocks.column(rows, column))));
          Arrays.fill(codes[column], 0, rows.getRows(), 0);
        }
        Tasks.emit(
            context,
            new RowBlock(
                rows.getRows(), rows.getFirstRow(), rows.getRowGaps(), columns, rows.getOrigin()));
        Tasks.meter(context).add((long) rows.getRows() * codes.length);
      }
    }
  }
}
