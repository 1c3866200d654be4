package io.dowser.table.internal;

import java.io.Closeable;
import java.io.IOException;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Writes the row at which a reader stands to files of the format that it came in. */
public interface RowCopier {
  /** A file that is being written. */
  interface Target extends Closeable {
    /** Writes the current row, with a value for the added column if the file has one. */
    void write(String added) throws IOException;
  }

  /** Begins a file, which may have one more column of text after the others. */
  Target create(Path file, @Nullable String addedColumn) throws IOException;
}
