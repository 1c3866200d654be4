package io.dowser.job.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.avro.file.DataFileReader;
import org.apache.avro.file.SeekableInput;
import org.apache.avro.mapred.FsInput;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.fs.Path;

/**
 * Reads an Avro file to its very end, or fails. Avro's own reader takes a block that is cut short,
 * and any EOFException of the file system, for the end of the file.
 *
 * <p>Iterating throws {@link UncheckedIOException}. Its cause is a {@link DamagedFileException}, or
 * else the file system's own error.
 */
final class StrictFileReader extends DataFileReader<SpecificRecord> {
  private final Path file;
  private final long length;

  private StrictFileReader(Input input, SpecificData model) throws IOException {
    super(input, new OwnSchemaReader(model, input.file()));
    this.file = input.file();
    this.length = input.length();
  }

  static StrictFileReader open(Configuration conf, Path file, SpecificData model)
      throws IOException {
    FsInput stream = new FsInput(file, conf);
    try {
      return new StrictFileReader(new Input(file, stream), model);
    } catch (IOException | RuntimeException e) {
      stream.close();
      throw e instanceof UncheckedIOException known
          ? known.getCause()
          : new DamagedFileException(file, "it is not an Avro file, or its header is broken");
    }
  }

  @Override
  public boolean hasNext() {
    boolean more;
    try {
      more = super.hasNext();
    } catch (RuntimeException e) {
      throw unreadable(e);
    }
    if (!more && previousSync() < length) {
      throw new UncheckedIOException(new DamagedFileException(file, "it ends too soon"));
    }
    return more;
  }

  @Override
  public SpecificRecord next() {
    try {
      return super.next();
    } catch (RuntimeException e) {
      throw unreadable(e);
    }
  }

  private UncheckedIOException unreadable(RuntimeException e) {
    if (e instanceof UncheckedIOException known) {
      return known;
    }
    DamagedFileException damage = new DamagedFileException(file, "a block cannot be decoded");
    damage.addSuppressed(e);
    return new UncheckedIOException(damage);
  }

  /**
   * Passes the file system's errors through Avro unchecked, so that they stay apart from its own.
   */
  private record Input(Path file, FsInput stream) implements SeekableInput {
    @Override
    public int read(byte[] bytes, int offset, int count) {
      try {
        return stream.read(bytes, offset, count);
      } catch (ChecksumException e) {
        throw new UncheckedIOException(new DamagedFileException(file, "its checksum is wrong"));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public void seek(long position) {
      try {
        stream.seek(position);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public long tell() throws IOException {
      return stream.tell();
    }

    @Override
    public long length() {
      return stream.length();
    }

    @Override
    public void close() throws IOException {
      stream.close();
    }
  }
}
