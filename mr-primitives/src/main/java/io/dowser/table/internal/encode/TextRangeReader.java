package io.dowser.table.internal.encode;

import io.dowser.avro.internal.Compression;
import io.dowser.avro.internal.FileKind;
import io.dowser.avro.internal.InputRange;
import io.dowser.avro.internal.LocalValues;
import io.dowser.avro.internal.ParseFault;
import io.dowser.avro.internal.ParseRequest;
import io.dowser.avro.internal.ParsedBlock;
import io.dowser.avro.internal.SkippedRow;
import io.dowser.avro.internal.TextFindings;
import io.dowser.avro.internal.TextLayout;
import io.dowser.kernel.internal.Numbers;
import io.dowser.table.internal.Damage;
import io.dowser.table.internal.WatchedFileSystem;
import io.dowser.table.internal.csv.CsvFault;
import io.dowser.table.internal.csv.CsvScanner;
import io.dowser.table.internal.csv.Dialect;
import io.dowser.table.internal.csv.TextStreams;
import io.dowser.table.internal.csv.Windows1252;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;

/** Reads a range of delimited text. A file that cannot be split is one range. */
final class TextRangeReader implements RangeReader {
  private static final int BUFFER_BYTES = 1 << 18;
  private static final int BATCH_CELLS = 1 << 15;

  /** What a skipped row takes besides its text. */
  private static final int SKIPPED_ROW_BYTES = 512;

  private final InputRange range;
  private final ParseRequest request;
  private final TextLayout layout;
  private final boolean splittable;
  private final WatchedFileSystem files;
  private final FSDataInputStream raw;
  private final InputStream text;
  private final CsvScanner scanner;
  private final TextFindings findings = new TextFindings();
  private final RowJudge judge;
  private final long start;
  private final long end;
  private final BlockBuilder builder;
  private final int[] fields;
  private final int batchRows;

  /** For each column, where its cells of one batch start and end in the scanner's buffer. */
  private final int[][] bounds;

  private final List<SkippedRow> skipped = new ArrayList<>();
  private long skippedBytes;
  private boolean done;

  TextRangeReader(Configuration conf, InputRange range, ParseRequest request) throws IOException {
    this.range = range;
    this.request = request;
    layout = range.getLayout().getText();
    splittable = TextStreams.isSplittable(layout);
    Path file = new Path(range.getPath());
    files = new WatchedFileSystem(conf);
    raw = files.open(file);
    text = TextStreams.text(raw, layout, conf, file);
    // A record begins at the start if the byte before it ends a line.
    long offset =
        splittable ? range.getStart() - (range.getAligned() ? 0 : 1) : layout.getDataStart();
    if (splittable) {
      raw.seek(offset);
    } else {
      text.skipNBytes(offset);
    }
    end = splittable ? range.getEnd() : Long.MAX_VALUE;
    long length = splittable ? end - range.getStart() : Integer.MAX_VALUE;
    scanner =
        new CsvScanner(
            text, Dialect.of(layout), offset, Numbers.clamp(2 * length, 1 << 12, BUFFER_BYTES));
    judge = new RowJudge(scanner, layout, request, findings);
    if (!range.getAligned()) {
      judge.guessRecordStart();
    }
    start = scanner.offset();
    builder = new BlockBuilder(range, request, length / request.getFields() + 1);
    fields = builder.fields();
    batchRows = Numbers.clamp(BATCH_CELLS / request.getColumns().size(), 1, builder.room());
    bounds = new int[fields.length][2 * batchRows];
  }

  @Override
  public boolean isDone() {
    return done;
  }

  @Override
  public long bytesRead() throws IOException {
    return Math.min(splittable ? scanner.offset() : raw.getPos(), range.getEnd())
        - range.getStart();
  }

  @Override
  public ParsedBlock nextBlock() throws IOException {
    ParseFault fault = null;
    try {
      while (!done && builder.room() > 0 && skippedBytes < request.getBlockBytes()) {
        readBatchOrSkip();
      }
    } catch (CsvFault e) {
      fault = new ParseFault(e.line(), e.getMessage());
    } catch (IOException e) {
      if (layout.getCompression() == Compression.NONE) {
        throw e;
      }
      fault = new ParseFault(scanner.lines(), "the file " + Damage.of(FileKind.TEXT, e));
    }
    files.throwFault();
    done |= fault != null;
    ParsedBlock block = builder.take();
    if (splittable) {
      block.setStart(start);
      block.setEnd(scanner.offset());
    }
    block.setCharset(layout.getCharset());
    block.setLines(scanner.lines());
    block.setBlankLines(judge.blankLines());
    block.setBareRows(judge.bareRows());
    block.setFindings(findings);
    if (layout.getConvertsCells()) {
      for (LocalValues values : block.getValues().subList(0, fields.length)) {
        values.setValues(Windows1252.toUtf8(values.getValues()));
      }
    }
    block.setSkipped(List.copyOf(skipped));
    block.setFault(fault);
    skipped.clear();
    skippedBytes = 0;
    return block;
  }

  @Override
  public void close() throws IOException {
    try (raw) {
      text.close();
    }
  }

  private void readBatchOrSkip() throws IOException, CsvFault {
    try {
      readBatch();
    } catch (BadRow bad) {
      setAside(bad.fault());
    } catch (CsvFault fault) {
      // Nobody knows where a record with broken quotes ends, so reading goes on at its next line.
      if (!request.getSkipsBadRows() || !scanner.skipLine()) {
        throw fault;
      }
      setAside(fault);
    }
  }

  private void setAside(CsvFault fault) throws CsvFault {
    if (!request.getSkipsBadRows()) {
      throw fault;
    }
    byte[] typed =
        layout.getConvertsCells()
            ? Windows1252.toUtf8(scanner.buffer(), scanner.recordStart(), scanner.recordEnd())
            : scanner.typed();
    ParseFault why = new ParseFault(scanner.line(), fault.getMessage());
    skipped.add(new SkippedRow(range.getId(), why, ByteBuffer.wrap(typed)));
    skippedBytes += typed.length + SKIPPED_ROW_BYTES;
  }

  /** Finds the cells of many rows, then adds them by column, which keeps each table in cache. */
  private void readBatch() throws IOException, CsvFault, BadRow {
    int most = Math.min(batchRows, builder.room());
    int batch = 0;
    try {
      while (batch < most) {
        done = (scanner.offset() >= end && !judge.isInFrame()) || (batch == 0 && !scanner.next());
        if (done || (batch > 0 && !scanner.nextInBuffer())) {
          break;
        }
        if (judge.isRow()) {
          noteCells(batch++);
          builder.addRow(scanner.line());
        }
      }
    } finally {
      // The rows before a fault count too: one of them may hold an earlier fault.
      for (int column = 0; column < fields.length; column++) {
        addCells(builder.column(column), bounds[column], batch);
      }
    }
  }

  private void noteCells(int row) {
    if (layout.getHiveNulls()) {
      scanner.emptyHiveNulls();
    }
    scanner.unescape();
    for (int column = 0; column < fields.length; column++) {
      bounds[column][2 * row] = scanner.start(fields[column]);
      bounds[column][2 * row + 1] = scanner.end(fields[column]);
    }
  }

  private void addCells(LocalDictionary dictionary, int[] cells, int count) {
    byte[] buffer = scanner.buffer();
    for (int row = 0; row < count; row++) {
      dictionary.add(buffer, cells[2 * row], cells[2 * row + 1]);
    }
  }
}
