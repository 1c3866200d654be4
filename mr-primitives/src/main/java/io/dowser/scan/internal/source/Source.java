package io.dowser.scan.internal.source;

import io.dowser.avro.internal.RangeSummary;
import io.dowser.scan.internal.batch.StoredBatch;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Gives some rows of a table in batches. All their text is valid UTF-8. */
public interface Source extends Closeable {
  /** Returns the next batch, which lasts until the next call, or null at the end or at a fault. */
  @Nullable StoredBatch next() throws IOException;

  /** Returns the record in which it notes what it has read, and the fault that ended it. */
  RangeSummary summary();

  /** Returns about how much of its range of a file has been read. */
  long bytesRead() throws IOException;
}
