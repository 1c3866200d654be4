package io.dowser.table.internal.encode;

import io.dowser.avro.RowBlock;
import io.dowser.avro.RowOrigin;
import io.dowser.avro.internal.ColumnRequest;
import io.dowser.avro.internal.CsvRange;
import io.dowser.avro.internal.LocalCodes;
import io.dowser.avro.internal.LocalValues;
import io.dowser.avro.internal.ParseFault;
import io.dowser.avro.internal.ParseRequest;
import io.dowser.avro.internal.ParsedBlock;
import io.dowser.internal.Messages;
import io.dowser.kernel.Packed;
import io.dowser.kernel.internal.Numbers;
import io.dowser.table.internal.csv.CsvFault;
import io.dowser.table.internal.csv.CsvScanner;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.FSDataInputStream;

/** Turns the records that start in one range of a CSV file into blocks of local codes. */
final class CsvRangeReader {
  private static final int BUFFER_BYTES = 1 << 18;
  private static final int BATCH_CELLS = 1 << 15;

  private final CsvRange range;
  private final ParseRequest request;
  private final CsvScanner scanner;
  private final long start;
  private final int[] fields;
  private final LocalDictionary[] dictionaries;
  private final long[] extraLines;

  /**
   * For each column, where its cells of one batch of rows start and end in the scanner's buffer.
   */
  private final int[][] bounds;

  private int blockRows;
  private int blocks;
  private long rows;
  private long blankLines;
  private boolean done;

  CsvRangeReader(FSDataInputStream in, CsvRange range, ParseRequest request) throws IOException {
    this.range = range;
    this.request = request;
    // A record begins at the start if the byte before it ends a line.
    long offset = range.getAligned() ? range.getStart() : range.getStart() - 1;
    in.seek(offset);
    long length = range.getEnd() - range.getStart();
    scanner = new CsvScanner(in, offset, Numbers.clamp(2 * length, 1 << 12, BUFFER_BYTES));
    if (!range.getAligned()) {
      scanner.guessRecordStart(request.getFields());
    }
    start = scanner.offset();
    fields = request.getColumns().stream().mapToInt(ColumnRequest::getField).toArray();
    int capacity = Numbers.clamp(length / request.getFields() + 1, 1, request.getBlockRows());
    dictionaries = new LocalDictionary[fields.length];
    Arrays.setAll(dictionaries, column -> new LocalDictionary(capacity));
    extraLines = new long[capacity];
    bounds = new int[fields.length][2 * Numbers.clamp(BATCH_CELLS / fields.length, 1, capacity)];
  }

  /** Tells whether the last block has been read. */
  boolean isDone() {
    return done;
  }

  long bytesRead() {
    return Math.min(scanner.offset(), range.getEnd()) - range.getStart();
  }

  ParsedBlock nextBlock() throws IOException {
    ParseFault fault = null;
    try {
      while (!done && blockRows < extraLines.length && bytesHeld() < request.getBlockBytes()) {
        readBatch();
      }
    } catch (CsvFault e) {
      fault = new ParseFault(e.line(), e.getMessage());
      done = true;
    }
    long block = BlockIds.of(range.getId(), blocks++);
    List<ByteBuffer> codes = new ArrayList<>();
    List<LocalValues> values = new ArrayList<>();
    for (LocalDictionary dictionary : dictionaries) {
      codes.add(dictionary.packedCodes());
      values.add(dictionary.drain(block, values.size()));
    }
    RowOrigin origin = new RowOrigin(range.getSource(), 0L, Packed.of(extraLines, blockRows));
    RowBlock parsed = new RowBlock(blockRows, rows, Packed.zeros(blockRows), codes, origin);
    rows += blockRows;
    blockRows = 0;
    return new ParsedBlock(
        new LocalCodes(block, parsed),
        values,
        start,
        scanner.offset(),
        scanner.lines(),
        blankLines,
        fault);
  }

  /**
   * Finds the cells of many rows and then adds them column by column, which keeps each table in
   * cache.
   */
  private void readBatch() throws IOException, CsvFault {
    int most = Math.min(bounds[0].length / 2, extraLines.length - blockRows);
    int batch = 0;
    try {
      while (batch < most) {
        done = scanner.offset() >= range.getEnd() || (batch == 0 && !scanner.next());
        if (done || (batch > 0 && !scanner.nextInBuffer())) {
          break;
        }
        if (isRow()) {
          for (int column = 0; column < fields.length; column++) {
            bounds[column][2 * batch] = scanner.start(fields[column]);
            bounds[column][2 * batch + 1] = scanner.end(fields[column]);
          }
          extraLines[blockRows + batch] = scanner.line() - blockRows - batch;
          batch++;
        }
      }
    } finally {
      // The rows before a fault count too: one of them may hold an earlier fault.
      for (int column = 0; column < fields.length; column++) {
        addCells(dictionaries[column], bounds[column], batch);
      }
      blockRows += batch;
    }
  }

  private void addCells(LocalDictionary dictionary, int[] cells, int count) {
    byte[] buffer = scanner.buffer();
    for (int row = 0; row < count; row++) {
      dictionary.add(buffer, cells[2 * row], cells[2 * row + 1]);
    }
  }

  private boolean isRow() throws CsvFault {
    if (scanner.fields() == request.getFields()) {
      return true;
    }
    if (scanner.isBlank()) {
      blankLines++;
      return false;
    }
    throw new CsvFault(
        scanner.line(),
        "this row has %s and the header has %d. %s"
            .formatted(
                Messages.count(scanner.fields(), "field"),
                request.getFields(),
                scanner.fields() > request.getFields()
                    ? "Put quotes around a field that holds a comma."
                    : "Add the missing commas, or put quotes around a field that holds a line break."));
  }

  private long bytesHeld() {
    long bytes = 0;
    for (LocalDictionary dictionary : dictionaries) {
      bytes += dictionary.bytes();
    }
    return bytes;
  }
}
