package io.dowser.table.internal.typed;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.dowser.avro.internal.DeleteKind;
import io.dowser.avro.internal.FileKind;
import io.dowser.avro.internal.FileLayout;
import io.dowser.table.internal.WatchedFileSystem;
import java.io.IOException;
import org.apache.hadoop.fs.Path;

/** Recognises and opens the files that have a schema. */
public final class TypedFiles {
  /** How many of a file's first bytes {@link #kind} wants. */
  public static final int MAGIC_BYTES = 1 << 10;

  private TypedFiles() {}

  /** Returns what a file is. A header such as "ORCID,name" is text: no binary data follows it. */
  public static FileKind kind(byte[] first) {
    String magic = new String(first, ISO_8859_1);
    if (magic.startsWith("Obj\1") && magic.contains("avro.")) {
      return FileKind.AVRO;
    }
    if (magic.startsWith("PAR1") && isBinary(magic)) {
      return FileKind.PARQUET;
    }
    return magic.startsWith("ORC") && isBinary(magic) ? FileKind.ORC : FileKind.TEXT;
  }

  /** Tells whether ranges can share a file. A range of Avro cannot number its rows for deletes. */
  public static boolean isSplittable(FileLayout layout) {
    return layout.getKind() != FileKind.AVRO
        || layout.getTyped() == null
        || layout.getTyped().getDeletes().stream().allMatch(d -> d.getKind() == DeleteKind.KEYS);
  }

  /** Opens a range. The libraries report a damaged file with runtime exceptions too. */
  public static TypedFile open(
      FileKind kind, WatchedFileSystem files, Path path, long start, long end) throws IOException {
    return switch (kind) {
      case PARQUET -> ParquetTable.open(files, path, start, end);
      case ORC -> OrcTable.open(files, path, start, end);
      case AVRO -> AvroTable.open(files, path, start, end);
      case TEXT -> throw new IllegalArgumentException("text has no schema");
    };
  }

  private static boolean isBinary(String text) {
    return text.chars().anyMatch(c -> c < ' ' && "\1\t\r\n\u001A".indexOf(c) < 0);
  }
}
