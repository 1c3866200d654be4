package io.dowser.table.internal.encode;

import io.dowser.avro.internal.InputRange;
import io.dowser.avro.internal.ParseFault;
import io.dowser.avro.internal.ParseRequest;
import io.dowser.avro.internal.ParsedBlock;
import io.dowser.table.internal.Damage;
import io.dowser.table.internal.csv.CsvScanner;
import io.dowser.table.internal.typed.TypedFile;
import io.dowser.table.internal.typed.TypedFiles;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Reads a range of a Parquet, ORC or Avro file. */
final class TypedRangeReader implements RangeReader {
  private final Configuration conf;
  private final InputRange range;
  private final BlockBuilder builder;
  private final byte[][] cells;
  private byte[] padded = {};
  private @Nullable TypedFile file;
  private TypedFile.@Nullable Cursor cursor;
  private @Nullable ParseFault fault;
  private long rows;
  private boolean done;

  TypedRangeReader(Configuration conf, InputRange range, ParseRequest request) {
    this.conf = conf;
    this.range = range;
    builder = new BlockBuilder(range, request, request.getBlockRows());
    cells = new byte[builder.fields().length][];
  }

  @Override
  public boolean isDone() {
    return done;
  }

  @Override
  public long bytesRead() {
    return done ? range.getEnd() - range.getStart() : 0;
  }

  @Override
  public ParsedBlock nextBlock() {
    while (!done && builder.room() > 0) {
      done = !readRow();
      if (!done) {
        addRow();
      }
    }
    ParsedBlock block = builder.take();
    block.setLines(rows);
    block.setFault(fault);
    return block;
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }

  private boolean readRow() {
    try {
      if (cursor == null) {
        Path path = new Path(range.getPath());
        file =
            TypedFiles.open(
                range.getLayout().getKind(), conf, path, range.getStart(), range.getEnd());
        cursor = file.read(builder.fields());
      }
      if (!cursor.next(cells)) {
        return false;
      }
    } catch (IOException | RuntimeException | NoClassDefFoundError e) {
      fault = new ParseFault(rows, "the file " + Damage.of(range.getLayout().getKind(), e));
      return false;
    }
    for (byte[] cell : cells) {
      if (cell.length > CsvScanner.LONGEST_RECORD) {
        fault =
            new ParseFault(
                rows,
                "a cell has more than %s MiB, which is the limit. Leave its column out with --exclude."
                    .formatted(CsvScanner.LONGEST_RECORD >> 20));
      }
    }
    return fault == null;
  }

  private void addRow() {
    for (int column = 0; column < cells.length; column++) {
      byte[] cell = cells[column];
      if (padded.length < cell.length + Long.BYTES) {
        padded = new byte[2 * cell.length + Long.BYTES];
      }
      System.arraycopy(cell, 0, padded, 0, cell.length);
      builder.column(column).add(padded, 0, cell.length);
    }
    builder.addRow(rows++);
  }
}
