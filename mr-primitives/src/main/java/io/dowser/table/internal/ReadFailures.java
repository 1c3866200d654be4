package io.dowser.table.internal;

import io.dowser.avro.internal.FileKind;
import java.io.EOFException;

/** Words the failure of a decompressor, or of the library that reads a typed file. */
public final class ReadFailures {
  private static final int LONGEST_CAUSE = 240;

  private ReadFailures() {}

  /** Returns a sentence without its subject, which is the file. */
  public static String of(FileKind kind, Throwable failure) {
    String action =
        switch (kind) {
          case TEXT -> "decompressed";
          case PARQUET -> "read as Parquet";
          case ORC -> "read as ORC";
          case AVRO -> "read as Avro";
        };
    if (root(failure) instanceof ClassNotFoundException) {
      return "cannot be %s, since Dowser lacks its codec (%s). Write it with Snappy, zstd or gzip."
          .formatted(action, cause(failure));
    }
    return "cannot be %s (%s). Copy or export it again.".formatted(action, cause(failure));
  }

  /** Returns the innermost cause of a failure, on one short line. */
  public static String cause(Throwable failure) {
    Throwable root = root(failure);
    String unexplained = root instanceof EOFException ? "it ends too soon" : root.toString();
    String cause =
        (root.getMessage() == null ? unexplained : root.getMessage()).replaceAll("\\p{Cntrl}", " ");
    return cause.substring(0, Math.min(cause.length(), LONGEST_CAUSE));
  }

  private static Throwable root(Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    return root;
  }
}
