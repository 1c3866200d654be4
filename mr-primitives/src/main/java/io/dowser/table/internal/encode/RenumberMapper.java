package io.dowser.table.internal.encode;

import io.dowser.avro.RowBlock;
import io.dowser.avro.internal.ColumnRequest;
import io.dowser.avro.internal.RankRequest;
import io.dowser.avro.internal.RankRun;
import io.dowser.job.RecordFiles;
import io.dowser.job.Tasks;
import io.dowser.job.internal.Broadcast;
import io.dowser.kernel.Meter;
import io.dowser.kernel.Packed;
import io.dowser.kernel.RowBlocks;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.mapred.AvroKey;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Mapper;

/**
 * Adds to a block the twins of some text columns, with the codes of their cells as numbers. It
 * streams the ranks past each block, and so holds no dictionary.
 */
public final class RenumberMapper
    extends Mapper<AvroKey<RowBlock>, NullWritable, AvroKey<RowBlock>, NullWritable> {
  static final String RANKS = "ranks";

  private RankRequest request;
  private List<Path> ranks;

  @Override
  protected void setup(Context context) throws IOException {
    request = new RankTask(context).request();
    ranks = Broadcast.receive(context, RANKS);
  }

  @Override
  protected void map(AvroKey<RowBlock> key, NullWritable nothing, Context context)
      throws IOException, InterruptedException {
    RowBlock block = key.datum();
    int stored = request.getParse().getFields();
    List<ColumnRequest> columns = request.getParse().getColumns();
    int[][] own = new int[columns.size() - stored][];
    int[][] distinct = new int[own.length][];
    int[][] numbers = new int[own.length][];
    for (int twin = 0; twin < own.length; twin++) {
      own[twin] = RowBlocks.column(block, columns.get(stored + twin).getField());
      distinct[twin] = Arrays.stream(own[twin]).distinct().sorted().toArray();
      numbers[twin] = new int[distinct[twin].length];
    }
    Meter meter = Tasks.meter(context);
    RecordFiles.forEach(
        context.getConfiguration(),
        ranks,
        RankRun.class,
        run -> {
          int twin = run.getColumn() - stored;
          int start = request.getRangeStarts().get(run.getColumn()).get(run.getRange());
          int[] offsets = Packed.ints(run.getLocalCodes());
          int[] runRanks = Packed.ints(run.getRanks());
          for (int i = 0; i < offsets.length; i++) {
            int found = Arrays.binarySearch(distinct[twin], (int) run.getBlock() + offsets[i]);
            if (found >= 0) {
              numbers[twin][found] = start + runRanks[i];
            }
          }
          meter.add(offsets.length);
        });
    List<ByteBuffer> codes = new ArrayList<>(block.getColumns());
    for (int twin = 0; twin < own.length; twin++) {
      for (int row = 0; row < block.getRows(); row++) {
        own[twin][row] = numbers[twin][Arrays.binarySearch(distinct[twin], own[twin][row])];
      }
      codes.add(Packed.of(own[twin]));
    }
    Tasks.emit(
        context,
        new RowBlock(
            block.getRows(), block.getFirstRow(), block.getRowGaps(), codes, block.getOrigin()));
  }
}
