package io.dowser.table.internal.typed;

import io.dowser.avro.internal.Deletes;
import io.dowser.kernel.internal.Bytes;
import io.dowser.table.internal.WatchedFileSystem;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.util.zip.CRC32;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.roaringbitmap.RoaringBitmap;
import org.roaringbitmap.longlong.Roaring64NavigableMap;

/**
 * Reads the bitmaps of deleted rows, which Delta Lake and Iceberg store alike: a length, a magic
 * number with a Roaring bitmap of 64 bits, and a CRC-32 of those two.
 */
final class DeletionVectors {
  private static final int PORTABLE = 1_681_511_377;

  /** Delta Lake's older layout: a count, and a bitmap with its length for each 2^32 rows. */
  private static final int NATIVE = 1_681_511_376;

  private DeletionVectors() {}

  static Roaring64NavigableMap read(WatchedFileSystem files, Deletes vector) throws IOException {
    Roaring64NavigableMap rows =
        parse(vector.getPath() == null ? Bytes.copyOf(vector.getInline()) : stored(files, vector));
    if (rows.getLongCardinality() != vector.getRows()) {
      throw new IOException(
          "there are " + rows.getLongCardinality() + " of them, and not " + vector.getRows());
    }
    return rows;
  }

  private static byte[] stored(WatchedFileSystem files, Deletes vector) throws IOException {
    try (FSDataInputStream in = files.open(new Path(vector.getPath()))) {
      in.seek(vector.getOffset());
      int length = in.readInt();
      byte[] content = in.readNBytes(length);
      if (content.length < length) {
        throw new EOFException();
      }
      CRC32 checksum = new CRC32();
      checksum.update(content);
      if (in.readInt() != (int) checksum.getValue()) {
        throw new IOException("its checksum is wrong");
      }
      return content;
    }
  }

  private static Roaring64NavigableMap parse(byte[] content) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(content));
    Roaring64NavigableMap rows = new Roaring64NavigableMap();
    int magic = in.readInt();
    if (Integer.reverseBytes(magic) == PORTABLE) {
      rows.deserializePortable(in);
      return rows;
    }
    boolean reversed = Integer.reverseBytes(magic) == NATIVE;
    if (magic != NATIVE && !reversed) {
      throw new IOException("it is no deletion vector");
    }
    int count = reversed ? Integer.reverseBytes(in.readInt()) : in.readInt();
    for (long high = 0; high < count; high++) {
      in.skipNBytes(Integer.BYTES);
      RoaringBitmap low = new RoaringBitmap();
      low.deserialize(in);
      for (int row : low) {
        rows.addLong((high << Integer.SIZE) | Integer.toUnsignedLong(row));
      }
    }
    return rows;
  }
}
