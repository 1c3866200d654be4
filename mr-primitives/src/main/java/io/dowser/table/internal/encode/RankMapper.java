package io.dowser.table.internal.encode;

import io.dowser.avro.ByteStringList;
import io.dowser.avro.ColumnType;
import io.dowser.avro.Route;
import io.dowser.avro.internal.LocalValues;
import io.dowser.avro.internal.ParseRequest;
import io.dowser.avro.internal.RangePlace;
import io.dowser.avro.internal.TypeOrigin;
import io.dowser.avro.internal.ValueRun;
import io.dowser.internal.Messages;
import io.dowser.job.Tasks;
import io.dowser.kernel.ByteStrings;
import io.dowser.kernel.Meter;
import io.dowser.kernel.Packed;
import io.dowser.kernel.internal.Groups;
import io.dowser.primitives.sort.CutPoints;
import io.dowser.table.internal.values.Cell;
import io.dowser.table.internal.values.CellFormat;
import io.dowser.table.internal.values.CellFormats;
import io.dowser.table.internal.values.KeyBuffer;
import java.io.IOException;
import java.util.List;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroValue;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Mapper;

/** Turns a block's distinct cells into sort keys, and sends each to its range of the dictionary. */
public final class RankMapper
    extends Mapper<AvroKey<LocalValues>, NullWritable, AvroKey<Route>, AvroValue<ValueRun>> {
  private final KeyBuffer key = new KeyBuffer();
  private final ByteStrings keys = new ByteStrings();
  private final ByteStrings runKeys = new ByteStrings();
  private final ByteStrings written = new ByteStrings();
  private RankTask task;
  private List<CellFormat> formats;
  private List<CutPoints> cutPoints;
  private long[] firstGroups;
  private Meter meter;

  @Override
  protected void setup(Context context) throws IOException {
    task = new RankTask(context);
    formats =
        task.request().getParse().getColumns().stream()
            .map(column -> CellFormats.named(column.getFormat()))
            .toList();
    cutPoints = task.request().getCutPoints().stream().map(CutPoints::from).toList();
    firstGroups = new long[cutPoints.size()];
    for (int column = 1; column < firstGroups.length; column++) {
      firstGroups[column] = firstGroups[column - 1] + cutPoints.get(column - 1).ranges();
    }
    meter = Tasks.meter(context);
  }

  @Override
  protected void map(AvroKey<LocalValues> input, NullWritable nothing, Context context)
      throws IOException, InterruptedException {
    LocalValues values = input.datum();
    RangePlace place = task.place(values.getBlock());
    if (place == null) {
      return;
    }
    int column = values.getColumn();
    ByteStrings cells = ByteStrings.from(values.getValues());
    int[] spellings = new int[cells.size()];
    int[] ranges = makeKeys(column, cells, spellings);
    int[] counts = Packed.ints(values.getCounts());
    Groups groups = Groups.of(ranges);
    for (int group = 0; group < groups.count(); group++) {
      int[] codes = groups.members(group);
      ValueRun run =
          new ValueRun(
              RankTask.position(place, values.getBlock()),
              column,
              ranges[codes[0]],
              gather(keys, codes),
              Packed.of(codes),
              Packed.of(Groups.gather(counts, codes)),
              Packed.of(Groups.gather(spellings, codes)),
              written.size() == 0 ? null : gather(written, codes));
      context.write(Tasks.route(firstGroups[column] + run.getRange(), 0), new AvroValue<>(run));
    }
    meter.add(cells.size());
  }

  private ByteStringList gather(ByteStrings strings, int[] codes) {
    runKeys.clear();
    for (int code : codes) {
      runKeys.add(strings, code);
    }
    return runKeys.toRecord();
  }

  /**
   * Fills the keys, the spellings and the written forms. Returns each cell's range, or -1 for a
   * null.
   */
  private int[] makeKeys(int column, ByteStrings cells, int[] spellings) {
    ParseRequest request = task.request().getParse();
    Cell cell = new Cell(request.getColumns().get(column), request.getNullValues());
    CellFormat format = formats.get(column);
    CutPoints cuts = cutPoints.get(column);
    int[] ranges = new int[cells.size()];
    TypeOrigin origin = request.getColumns().get(column).getOrigin();
    // The numbers and dates of a typed file were never written, so equal ones are the same.
    boolean mayMerge =
        CellFormats.ignoresCase(format)
            || (format.type() != ColumnType.TEXT
                && (origin == TypeOrigin.INFERRED || origin == TypeOrigin.DECLARED));
    keys.clear();
    written.clear();
    for (int code = 0; code < ranges.length; code++) {
      cell.set(cells, code);
      boolean isValue = !cell.isNull() && cell.read(format, key);
      if (!isValue && !cell.isNull() && cell.missingToken() == null) {
        throw new IllegalStateException(
            "The survey passed "
                + Messages.cell(cell.toString())
                + ", which is no "
                + format.name());
      }
      if (mayMerge) {
        cell.addWrittenForm(format.type(), written);
      }
      keys.add(key.bytes(), 0, isValue ? key.length() : 0);
      ranges[code] = isValue ? cuts.rangeOf(keys, code) : -1;
      spellings[code] = cell.spelling();
    }
    return ranges;
  }
}
