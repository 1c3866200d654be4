package io.dowser.algorithms.internal.engine;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Objects;
import java.util.Set;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;
import org.jspecify.annotations.Nullable;

/**
 * The local file system with no checksum files and no child processes. Without its native library,
 * Hadoop's own starts a chmod for each file, which costs more than a small job's work. That chmod
 * also undoes the process's umask, which here applies as it does to any program.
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
    protected OutputStream createOutputStreamWithMode(
        Path file, boolean append, @Nullable FsPermission permission) throws IOException {
      if (!append) {
        Files.newByteChannel(
                pathToFile(file).toPath(),
                Set.of(CREATE, WRITE, TRUNCATE_EXISTING),
                atCreation(permission, FsPermission.getFileDefault()))
            .close();
      }
      // Only a stream that appends leaves the mode alone.
      return super.createOutputStreamWithMode(file, true, null);
    }

    @Override
    protected boolean mkOneDirWithMode(Path folder, File local, @Nullable FsPermission permission) {
      try {
        Files.createDirectory(local.toPath(), atCreation(permission, FsPermission.getDirDefault()));
        return true;
      } catch (IOException e) {
        return false;
      }
    }

    /** Returns the mode to ask the kernel for, which then applies the process's umask. */
    private FileAttribute<?> atCreation(@Nullable FsPermission asked, FsPermission widest) {
      FsPermission unmasked =
          asked == null ? widest : Objects.requireNonNullElse(asked.getUnmasked(), asked);
      FsPermission mode = Permissions.narrowed(getConf(), unmasked);
      return PosixFilePermissions.asFileAttribute(Permissions.posix(mode));
    }

    @Override
    public void setPermission(Path file, FsPermission permission) throws IOException {
      Files.setPosixFilePermissions(pathToFile(file).toPath(), Permissions.posix(permission));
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
          Permissions.of(attributes.permissions()),
          attributes.owner().getName(),
          attributes.group().getName(),
          makeQualified(file));
    }
  }
}
