package io.dowser.table.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.job.RecordFiles;
import io.dowser.job.internal.AvroIo;
import io.dowser.job.internal.DamagedFileException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32C;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.fs.Path;

/**
 * The length and the CRC-32C of each file of a stored table, or of kept evidence. They are in the
 * Avro metadata of the file that describes the others, as {@code dowser.length.FILE} and {@code
 * dowser.crc32c.FILE}. Files of the first release have none.
 */
public final class Checksums {
  private static final String LENGTH = "dowser.length.";
  private static final String CRC = "dowser.crc32c.";

  /**
   * One process reads no more than this from a cluster's file system, which has checksums of its
   * own. A local disk has none, so files there are read whatever their size.
   */
  private static final long MOST_REMOTE_BYTES = 1L << 30;

  private Checksums() {}

  /** Returns the metadata for some files, which are given by their stored names. */
  public static Map<String, String> of(Configuration conf, Map<String, Path> files)
      throws IOException {
    Map<String, String> metadata = new TreeMap<>();
    boolean readsAll = readsAll(conf, files.values());
    for (Map.Entry<String, Path> file : files.entrySet()) {
      metadata.put(LENGTH + file.getKey(), length(conf, file.getValue()));
      if (readsAll) {
        metadata.put(CRC + file.getKey(), crc(conf, file.getValue()));
      }
    }
    return metadata;
  }

  /** Compares files, given by their stored names, with the metadata of the one beside them. */
  public static void verify(Configuration conf, Path describing, Map<String, Path> files)
      throws IOException {
    Map<String, String> stored = AvroIo.metadata(conf, describing);
    List<String> names =
        stored.keySet().stream()
            .filter(key -> key.startsWith(LENGTH))
            .map(key -> key.substring(LENGTH.length()))
            .toList();
    if (names.isEmpty()) {
      return;
    }
    for (String name : names) {
      if (!files.containsKey(name)) {
        throw new DamagedFileException(
            new Path(describing.getParent(), name), "the file is missing");
      }
    }
    boolean readsAll = readsAll(conf, files.values());
    for (Map.Entry<String, Path> file : files.entrySet()) {
      String length = length(conf, file.getValue());
      String written = stored.get(LENGTH + file.getKey());
      if (!length.equals(written)) {
        throw new DamagedFileException(
            file.getValue(),
            written == null
                ? "it was not written with the others"
                : "it has " + length + " bytes, and was written with " + written);
      }
      String crc = stored.get(CRC + file.getKey());
      if (readsAll && crc != null && !crc.equals(crc(conf, file.getValue()))) {
        throw new DamagedFileException(file.getValue(), "its checksum is wrong");
      }
    }
  }

  static String of(String text) {
    CRC32C crc = new CRC32C();
    crc.update(text.getBytes(UTF_8));
    return Long.toHexString(crc.getValue());
  }

  private static boolean readsAll(Configuration conf, Collection<Path> files) throws IOException {
    return files.stream().allMatch(file -> "file".equals(file.toUri().getScheme()))
        || RecordFiles.bytes(conf, List.copyOf(files)) <= MOST_REMOTE_BYTES;
  }

  private static String length(Configuration conf, Path file) throws IOException {
    return Long.toString(RecordFiles.bytes(conf, List.of(file)));
  }

  private static String crc(Configuration conf, Path file) throws IOException {
    CRC32C crc = new CRC32C();
    byte[] buffer = new byte[1 << 16];
    try (InputStream in = file.getFileSystem(conf).open(file)) {
      for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
        crc.update(buffer, 0, read);
      }
    } catch (ChecksumException e) {
      throw new DamagedFileException(file, "its checksum is wrong");
    }
    return Long.toHexString(crc.getValue());
  }
}
