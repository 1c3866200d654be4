package io.dowser.algorithms.internal.driver;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/**
 * The local file system with no checksum files and no child processes. Without its native library,
 * Hadoop's own starts a chmod for each file, which costs more than a small job's work.
 */
public final class QuickLocalFileSystem extends LocalFileSystem {
  public QuickLocalFileSystem() {
    super(new Raw());
  }

  @Override
  public FSDataInputStream open(Path file, int bufferSize) throws IOException {
    return getRaw().open(file, bufferSize);
  }

  @Override
  public FSDataOutputStream create(
      Path file,
      FsPermission permission,
      boolean overwrite,
      int bufferSize,
      short replication,
      long blockSize,
      Progressable progress)
      throws IOException {
    return getRaw()
        .create(file, permission, overwrite, bufferSize, replication, blockSize, progress);
  }

  @Override
  public void setPermission(Path file, FsPermission permission) throws IOException {
    getRaw().setPermission(file, permission);
  }

  @Override
  public boolean rename(Path source, Path target) throws IOException {
    return getRaw().rename(source, target);
  }

  @Override
  public boolean delete(Path file, boolean recursive) throws IOException {
    return getRaw().delete(file, recursive);
  }

  private static final class Raw extends RawLocalFileSystem {
    @Override
    public void setPermission(Path file, FsPermission permission) throws IOException {
      String bits =
          permission.getUserAction().SYMBOL
              + permission.getGroupAction().SYMBOL
              + permission.getOtherAction().SYMBOL;
      Files.setPosixFilePermissions(
          pathToFile(file).toPath(), PosixFilePermissions.fromString(bits));
    }

    @Override
    public FileStatus getFileStatus(Path file) throws IOException {
      File local = pathToFile(file);
      if (!local.exists()) {
        throw new FileNotFoundException("File " + file + " does not exist");
      }
      PosixFileAttributes attributes =
          Files.readAttributes(local.toPath(), PosixFileAttributes.class);
      return new FileStatus(
          attributes.size(),
          attributes.isDirectory(),
          1,
          getDefaultBlockSize(file),
          attributes.lastModifiedTime().toMillis(),
          attributes.lastAccessTime().toMillis(),
          FsPermission.valueOf("-" + PosixFilePermissions.toString(attributes.permissions())),
          attributes.owner().getName(),
          attributes.group().getName(),
          makeQualified(file));
    }
  }
}
