package io.dowser.table.internal.encode;

import io.dowser.avro.RowBlock;
import io.dowser.avro.internal.ColumnRequest;
import io.dowser.avro.internal.LocalValues;
import io.dowser.avro.internal.ParseFault;
import io.dowser.avro.internal.ParseRequest;
import io.dowser.avro.internal.ParsedBlock;
import io.dowser.avro.internal.RangeSummary;
import io.dowser.job.Tasks;
import io.dowser.kernel.ByteStrings;
import io.dowser.kernel.Meter;
import io.dowser.kernel.RowBlocks;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Mapper;
import org.jspecify.annotations.Nullable;

/**
 * Stores parsed blocks, and sums each range up for the driver. A fault is reported and not thrown:
 * it may come from a wrong guess at where the range's first record begins.
 */
public final class ParseMapper
    extends Mapper<AvroKey<ParsedBlock>, NullWritable, AvroKey<SpecificRecord>, NullWritable> {
  private final List<ColumnSurveyor> surveyors = new ArrayList<>();
  private ParseRequest request;
  private Meter meter;
  private @Nullable RangeSummary summary;

  @Override
  protected void setup(Context context) throws IOException {
    request = Tasks.parameter(context, ParseRequest.class);
    meter = Tasks.meter(context);
  }

  @Override
  protected void map(AvroKey<ParsedBlock> key, NullWritable nothing, Context context)
      throws IOException, InterruptedException {
    ParsedBlock block = key.datum();
    RowBlock rows = block.getCodes().getRows();
    RangeSummary range = summaryOf(BlockIds.range(block.getCodes().getBlock()), context);
    range.setStart(block.getStart());
    range.setEnd(block.getEnd());
    range.setLines(block.getLines());
    range.setBlankLines(block.getBlankLines());
    note(range, block.getFault());
    if (rows.getRows() == 0) {
      return;
    }
    range.setRows(range.getRows() + rows.getRows());
    range.setBlocks(range.getBlocks() + 1);
    Tasks.emit(context, block.getCodes());
    for (LocalValues values : block.getValues()) {
      Tasks.emit(context, values);
      surveyors
          .get(values.getColumn())
          .add(ByteStrings.from(values.getValues()))
          .ifPresent(misfit -> note(range, faultOf(misfit, rows, values.getColumn())));
    }
    meter.add((long) rows.getRows() * surveyors.size());
  }

  @Override
  protected void cleanup(Context context) throws IOException, InterruptedException {
    emitSummary(context);
  }

  private RangeSummary summaryOf(int range, Context context)
      throws IOException, InterruptedException {
    if (summary == null || summary.getRange() != range) {
      emitSummary(context);
      summary = new RangeSummary(range, 0L, 0L, 0L, 0, 0L, 0L, List.of(), null);
      surveyors.clear();
      for (ColumnRequest column : request.getColumns()) {
        surveyors.add(new ColumnSurveyor(request, column, range));
      }
    }
    return summary;
  }

  private void emitSummary(Context context) throws IOException, InterruptedException {
    if (summary != null) {
      summary.setColumns(surveyors.stream().map(ColumnSurveyor::result).toList());
      Tasks.emit(context, summary);
    }
  }

  private static ParseFault faultOf(ColumnSurveyor.Misfit misfit, RowBlock rows, int column) {
    int[] codes = RowBlocks.column(rows, column);
    int row = 0;
    while (codes[row] != misfit.code()) {
      row++;
    }
    return new ParseFault(RowBlocks.lines(rows)[row], misfit.message());
  }

  /** Keeps the fault on the earliest line. */
  private static void note(RangeSummary range, @Nullable ParseFault fault) {
    if (fault != null
        && (range.getFault() == null || fault.getLine() < range.getFault().getLine())) {
      range.setFault(fault);
    }
  }
}
