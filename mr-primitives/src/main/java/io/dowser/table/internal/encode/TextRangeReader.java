package io.dowser.table.internal.encode;

import io.dowser.avro.internal.Compression;
import io.dowser.avro.internal.FileKind;
import io.dowser.avro.internal.InputRange;
import io.dowser.avro.internal.ParseFault;
import io.dowser.avro.internal.ParseRequest;
import io.dowser.avro.internal.ParsedBlock;
import io.dowser.avro.internal.SkippedRow;
import io.dowser.avro.internal.TextLayout;
import io.dowser.internal.Messages;
import io.dowser.kernel.internal.Numbers;
import io.dowser.table.internal.Damage;
import io.dowser.table.internal.WatchedFileSystem;
import io.dowser.table.internal.csv.CsvFault;
import io.dowser.table.internal.csv.CsvScanner;
import io.dowser.table.internal.csv.Dialect;
import io.dowser.table.internal.csv.TextSniffer;
import io.dowser.table.internal.csv.TextStreams;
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
  private final long start;
  private final long end;
  private final BlockBuilder builder;
  private final int[] fields;
  private final int batchRows;

  /** For each column, where its cells of one batch start and end in the scanner's buffer. */
  private final int[][] bounds;

  private final List<SkippedRow> skipped = new ArrayList<>();
  private long skippedBytes;
  private long blankLines;
  private long bareRows;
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
    if (!range.getAligned()) {
      scanner.guessRecordStart(request.getFields() + layout.getPadding());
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
    block.setBlankLines(blankLines);
    block.setBareRows(bareRows);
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
      setAside(bad.fault);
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
    byte[] typed = scanner.typed();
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
        done = scanner.offset() >= end || (batch == 0 && !scanner.next());
        if (done || (batch > 0 && !scanner.nextInBuffer())) {
          break;
        }
        if (isRow()) {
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

  private boolean isRow() throws BadRow {
    boolean fits = scanner.fields() == request.getFields() + layout.getPadding();
    if (scanner.isBare()) {
      boolean kept = fits && layout.getKeepsBareRows();
      boolean counted = kept || (scanner.fields() > 1 && !layout.getKeepsBareRows());
      bareRows += counted ? 1 : 0;
      blankLines += counted ? 0 : 1;
      return kept;
    }
    if (layout.getPadding() > 0 ? !fitsPadded(fits) : !fits) {
      throw new BadRow(scanner.line(), wrongWidth());
    }
    // Otherwise the distinct cells are checked, which is less work.
    if (request.getSkipsBadRows() && !scanner.isUtf8()) {
      throw new BadRow(
          scanner.line(), "this row holds " + TextSniffer.BAD_BYTES.formatted(layout.getCharset()));
    }
    return true;
  }

  /** Takes a row that lacks the separator at its end only if it cannot be a short one. */
  private boolean fitsPadded(boolean fits) {
    for (int field = request.getFields(); fits && field < scanner.fields(); field++) {
      if (!scanner.isEmpty(field)) {
        return false;
      }
    }
    return fits
        || (scanner.fields() == request.getFields() && !scanner.isEmpty(scanner.fields() - 1));
  }

  private String wrongWidth() {
    int found = scanner.fields() - layout.getPadding();
    boolean isLong = found >= request.getFields();
    return "this row has %s and the table has %s. %s, or give --bad-rows skip."
        .formatted(
            Messages.count(isLong ? scanner.fields() : found, "field"),
            Messages.count(request.getFields(), "column"),
            isLong
                ? "Put quotes around a field that holds a separator, check --delimiter and --skip-rows"
                : "Add the missing separators, put quotes around a field that holds a line break");
  }

  /** The scanner's current record is whole, but no row of the table. */
  private static final class BadRow extends Exception {
    private static final long serialVersionUID = 1L;

    private final CsvFault fault;

    BadRow(long line, String message) {
      super(message, null, false, false);
      this.fault = new CsvFault(line, message);
    }
  }
}
