package io.dowser.table.internal.typed;

import io.dowser.avro.internal.InputRange;
import io.dowser.avro.internal.Snapshot;
import io.dowser.avro.internal.SplitPart;
import io.dowser.table.internal.RowCopier;
import io.dowser.table.internal.WatchedFileSystem;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** Copies rows of a range of a file that has a schema, with all their columns. */
public abstract class TypedCopier implements RowCopier, Closeable {
  private static final long FEWEST_HELD_BYTES = 1 << 20;
  private static final long MOST_HELD_BYTES = 128 << 20;

  private long row = -1;

  TypedCopier() {}

  /**
   * Opens a range.
   *
   * @param table the lake table that the file is from, whose columns the copies then have
   * @param budget the bytes that the files being written may hold together
   */
  public static TypedCopier open(
      Configuration conf, SplitPart part, @Nullable Snapshot table, long budget)
      throws IOException {
    InputRange range = part.getRange();
    WatchedFileSystem files = new WatchedFileSystem(conf);
    long held = Math.min(MOST_HELD_BYTES, Math.max(FEWEST_HELD_BYTES, budget / 2));
    return switch (range.getLayout().getKind()) {
      case PARQUET -> new ParquetCopier(files, part, table, held);
      case ORC -> new OrcCopier(files, range, held);
      case AVRO -> new AvroCopier(files, range);
      case TEXT -> throw new IllegalArgumentException("text has no schema");
    };
  }

  /** Moves on to a row, by its number in the range. */
  public final void moveTo(long wanted) throws IOException {
    for (; row < wanted; row++) {
      next();
    }
  }

  abstract void next() throws IOException;

  /** Returns a name for the added column that the file does not have. */
  static String freeName(String wanted, List<String> taken) {
    return taken.stream().anyMatch(wanted::equalsIgnoreCase)
        ? freeName(wanted + "_", taken)
        : wanted;
  }
}
