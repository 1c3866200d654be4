package io.dowser.table.internal;

import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FilterFileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Reads the files of any file system, and remembers whether that file system failed.
 *
 * <p>Decompressors and the libraries of typed files report a lost connection as they do a damaged
 * file, or take it for the file's end. Only damage is bad input. So whoever reads through one of
 * them calls {@link #throwFault} before blaming the file, and before trusting its end.
 */
public final class WatchedFileSystem extends FilterFileSystem {
  private interface Call<T> {
    T run() throws IOException;
  }

  private final Configuration conf;
  private volatile @Nullable IOException fault;

  public WatchedFileSystem(Configuration conf) {
    this.conf = conf;
  }

  /** Throws the first failure of the file system, if there was one. A missing file is none. */
  public void throwFault() throws IOException {
    IOException first = fault;
    if (first != null) {
      throw first;
    }
  }

  @Override
  public Configuration getConf() {
    return conf;
  }

  @Override
  public URI getUri() {
    return getDefaultUri(conf);
  }

  @Override
  public FileStatus getFileStatus(Path file) throws IOException {
    return watch(() -> owner(file).getFileStatus(file));
  }

  @Override
  public FileStatus[] listStatus(Path folder) throws IOException {
    return watch(() -> owner(folder).listStatus(folder));
  }

  @Override
  public FSDataInputStream open(Path file, int bufferBytes) throws IOException {
    return new FSDataInputStream(
        new Stream(file, watch(() -> owner(file).open(file, bufferBytes))));
  }

  /** The file systems below are shared, and stay open. */
  @Override
  public void close() {}

  private FileSystem owner(Path file) throws IOException {
    return file.getFileSystem(conf);
  }

  private <T> T watch(Call<T> call) throws IOException {
    try {
      return call.run();
    } catch (FileNotFoundException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      IOException failure = e instanceof IOException checked ? checked : new IOException(e);
      fault = fault == null ? failure : fault;
      throw failure;
    }
  }

  /** Every way to read comes down to these methods. */
  private final class Stream extends FSInputStream {
    private final Path file;
    private final FSDataInputStream in;

    Stream(Path file, FSDataInputStream in) {
      this.file = file;
      this.in = in;
    }

    @Override
    public int read() throws IOException {
      return watch(in::read);
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      validatePositionedReadArgs(0, buffer, offset, length);
      return watch(() -> in.read(buffer, offset, length));
    }

    @Override
    public void seek(long position) throws IOException {
      boolean inside = position >= 0 && watch(() -> trySeek(position));
      if (!inside) {
        throw new EOFException("it points to byte " + position + ", which it does not have");
      }
    }

    private boolean trySeek(long position) throws IOException {
      try {
        in.seek(position);
        return true;
      } catch (IOException e) {
        if (position > getFileStatus(file).getLen()) {
          return false;
        }
        throw e;
      }
    }

    /** The inherited method would take a connection that ends too soon for the file's end. */
    @Override
    public int read(long position, byte[] buffer, int offset, int length) throws IOException {
      int read = super.read(position, buffer, offset, length);
      throwFault();
      return read;
    }

    @Override
    public long getPos() throws IOException {
      return watch(in::getPos);
    }

    @Override
    public int available() throws IOException {
      return watch(in::available);
    }

    @Override
    public boolean seekToNewSource(long position) {
      return false;
    }

    @Override
    public void close() throws IOException {
      watch(
          () -> {
            in.close();
            return in;
          });
    }
  }
}
