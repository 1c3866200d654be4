package io.dowser.job;

import io.dowser.job.internal.AvroIo;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.avro.file.DataFileReader;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Reads and writes files of Avro records. A job writes each type of record to files of its own. */
public final class RecordFiles {
  private RecordFiles() {}

  /** Lists the files in a job's output folder that hold records of one type, by name. */
  public static List<Path> list(
      Configuration conf, Path folder, Class<? extends SpecificRecord> type) throws IOException {
    String prefix = type.getSimpleName() + "-";
    return Arrays.stream(
            folder
                .getFileSystem(conf)
                .listStatus(folder, path -> path.getName().startsWith(prefix)))
        .map(FileStatus::getPath)
        .sorted()
        .toList();
  }

  /** Reads all records of one type from a job's output folder. */
  public static <T extends SpecificRecord> List<T> readOutput(
      Configuration conf, Path folder, Class<T> type) throws IOException {
    return read(conf, list(conf, folder, type), type);
  }

  /** Reads the records of one type from the files, and passes over any others. */
  public static <T extends SpecificRecord> List<T> read(
      Configuration conf, List<Path> files, Class<T> type) throws IOException {
    List<T> records = new ArrayList<>();
    forEach(conf, files, type, records::add);
    return records;
  }

  /** Like {@link #read}, but holds one record at a time. */
  public static <T extends SpecificRecord> void forEach(
      Configuration conf, List<Path> files, Class<T> type, Visitor<? super T> visitor)
      throws IOException {
    for (Path file : files) {
      try (DataFileReader<SpecificRecord> reader = AvroIo.open(conf, file)) {
        for (SpecificRecord record = next(reader); record != null; record = next(reader)) {
          if (type.isInstance(record)) {
            visitor.visit(type.cast(record));
          }
        }
      }
    }
  }

  private static @Nullable SpecificRecord next(DataFileReader<SpecificRecord> reader)
      throws IOException {
    try {
      return reader.hasNext() ? reader.next() : null;
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  /** Returns the total length of some files. */
  public static long bytes(Configuration conf, List<Path> files) throws IOException {
    long bytes = 0;
    for (Path file : files) {
      bytes += file.getFileSystem(conf).getFileStatus(file).getLen();
    }
    return bytes;
  }

  /** Writes records, of one type or several, to a file. */
  public static void write(Configuration conf, Path file, List<? extends SpecificRecord> records)
      throws IOException {
    AvroIo.write(conf, file, records, Map.of());
  }

  /** Takes records one by one. */
  @FunctionalInterface
  public interface Visitor<T> {
    void visit(T record) throws IOException;
  }
}
