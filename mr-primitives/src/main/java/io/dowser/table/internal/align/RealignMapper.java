package io.dowser.table.internal.align;

import io.dowser.avro.CodeMap;
import io.dowser.avro.RowBlock;
import io.dowser.avro.SharedRange;
import io.dowser.job.RecordFiles;
import io.dowser.job.Tasks;
import io.dowser.job.internal.Broadcast;
import io.dowser.kernel.Meter;
import io.dowser.kernel.Packed;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.mapred.AvroKey;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Mapper;

/**
 * Adds to a block a second column for each, with the shared codes. It streams the code maps past
 * each block, and so holds none whole.
 */
public final class RealignMapper
    extends Mapper<AvroKey<RowBlock>, NullWritable, AvroKey<RowBlock>, NullWritable> {
  static final String MAPS = "maps";
  static final String RANGES = "ranges";

  private List<Path> maps;
  private SharedDictionary dictionary;

  @Override
  protected void setup(Context context) throws IOException {
    maps = Broadcast.receive(context, MAPS);
    dictionary = new SharedDictionary(Tasks.broadcast(context, RANGES, SharedRange.class));
  }

  @Override
  protected void map(AvroKey<RowBlock> key, NullWritable nothing, Context context)
      throws IOException, InterruptedException {
    RowBlock block = key.datum();
    int[][] own = block.getColumns().stream().map(Packed::ints).toArray(int[][]::new);
    int[][] shared = new int[own.length][block.getRows()];
    Meter meter = Tasks.meter(context);
    RecordFiles.forEach(
        context.getConfiguration(),
        maps,
        CodeMap.class,
        map -> {
          int[] ranks = Packed.ints(map.getRanks());
          int start = dictionary.start(map.getRange());
          for (int row = 0; row < block.getRows(); row++) {
            int index = own[map.getColumn()][row] - map.getFirstCode();
            if (index >= 0 && index < ranks.length) {
              shared[map.getColumn()][row] = start + ranks[index];
            }
          }
          meter.add(block.getRows());
        });
    Tasks.emit(
        context,
        new RowBlock(
            block.getRows(),
            block.getFirstRow(),
            block.getRowGaps(),
            Stream.concat(block.getColumns().stream(), Arrays.stream(shared).map(Packed::of))
                .toList(),
            block.getOrigin()));
  }
}
