package io.dowser.algorithms.internal.input.lake;

import io.dowser.table.internal.WatchedFileSystem;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.Objects;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.iceberg.TableMetadata;
import org.apache.iceberg.TableProperties;
import org.apache.iceberg.io.FileIO;
import org.apache.iceberg.io.InputFile;
import org.apache.iceberg.io.OutputFile;
import org.apache.iceberg.io.SeekableInputStream;

/**
 * Gives Iceberg's library the files of one table, to read and never to write. The metadata has full
 * paths, so those below the table's recorded location are taken to be below its folder today.
 */
final class IcebergFiles implements FileIO {
  private static final long serialVersionUID = 1;

  private final transient WatchedFileSystem files;
  private final transient LakeTable table;
  private final URI location;
  private final boolean mayBeCopy;

  IcebergFiles(WatchedFileSystem files, LakeTable table, TableMetadata metadata) {
    this.files = files;
    this.table = table;
    this.location = new Path(metadata.location()).toUri();
    // Metadata that is kept apart from its table does not show where the table is.
    String apart = metadata.properties().get(TableProperties.WRITE_METADATA_LOCATION);
    this.mayBeCopy =
        new Path(metadata.metadataFileLocation()).getParent().equals(table.log())
            && (apart == null || isInside(new Path(apart).toUri()));
  }

  /** Returns where a file that the metadata names is today. */
  Path real(String recorded) {
    URI uri = new Path(recorded).toUri();
    if (mayBeCopy && isInside(uri)) {
      return table.below(uri.getPath().substring(folder().length()));
    }
    // The same store may go by s3 in the metadata and by s3a here.
    URI root = table.root().toUri();
    boolean sameStore =
        uri.getScheme() == null
            || (uri.getAuthority() != null && uri.getAuthority().equals(root.getAuthority()));
    return sameStore
        ? new Path(root.getScheme(), root.getAuthority(), uri.getPath())
        : new Path(uri);
  }

  private boolean isInside(URI uri) {
    return uri.getPath().startsWith(folder())
        && (uri.getAuthority() == null
            || location.getAuthority() == null
            || Objects.equals(uri.getAuthority(), location.getAuthority()));
  }

  private String folder() {
    return location.getPath().endsWith("/") ? location.getPath() : location.getPath() + "/";
  }

  @Override
  public InputFile newInputFile(String recorded) {
    Path path = real(recorded);
    return new InputFile() {
      @Override
      public long getLength() {
        try {
          return files.getFileStatus(path).getLen();
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }

      @Override
      public SeekableInputStream newStream() {
        try {
          return new Stream(files.open(path));
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }

      @Override
      public String location() {
        return recorded;
      }

      @Override
      public boolean exists() {
        try {
          return files.exists(path);
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
    };
  }

  @Override
  public OutputFile newOutputFile(String path) {
    throw new UnsupportedOperationException("Dowser changes no table");
  }

  @Override
  public void deleteFile(String path) {
    throw new UnsupportedOperationException("Dowser changes no table");
  }

  private static final class Stream extends SeekableInputStream {
    private final FSDataInputStream in;

    Stream(FSDataInputStream in) {
      this.in = in;
    }

    @Override
    public long getPos() throws IOException {
      return in.getPos();
    }

    @Override
    public void seek(long position) throws IOException {
      in.seek(position);
    }

    @Override
    public int read() throws IOException {
      return in.read();
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      return in.read(buffer, offset, length);
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
