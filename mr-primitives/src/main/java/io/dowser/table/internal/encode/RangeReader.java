package io.dowser.table.internal.encode;

import io.dowser.avro.internal.FileKind;
import io.dowser.avro.internal.InputRange;
import io.dowser.avro.internal.JsonShape;
import io.dowser.avro.internal.ParseRequest;
import io.dowser.avro.internal.ParsedBlock;
import java.io.Closeable;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;

/** Turns the records that start in one range of a file into blocks of local codes. */
interface RangeReader extends Closeable {
  static RangeReader open(Configuration conf, InputRange range, ParseRequest request)
      throws IOException {
    if (range.getLayout().getKind() != FileKind.TEXT) {
      return new TypedRangeReader(conf, range, request);
    }
    JsonShape json = range.getLayout().getText().getJson();
    if (json == null) {
      return new DelimitedRangeReader(conf, range, request);
    }
    return json == JsonShape.LINES
        ? new JsonLinesReader(conf, range, request)
        : new JsonDocumentReader(conf, range, request);
  }

  /** Tells whether the last block has been read. */
  boolean isDone();

  /** Returns about how much of the range has been read. */
  long bytesRead() throws IOException;

  /** Reads a block. A fault in the input comes with it, and ends the range. */
  ParsedBlock nextBlock() throws IOException;
}
