package io.dowser.algorithms.internal.engine;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.CommonConfigurationKeys;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;

/**
 * Who may read what a run writes. Working files are in folders that only their owner can enter.
 * Results get the usual mode: that of the process's umask on a local disk, and that of {@code
 * fs.permissions.umask-mode} elsewhere.
 */
public final class Permissions {
  private static final FsPermission PRIVATE = new FsPermission((short) 0700);

  private Permissions() {}

  /** Makes a folder that only its owner can enter, or closes one that is there to all others. */
  static void createPrivateFolder(Configuration conf, Path folder) throws IOException {
    FileSystem fileSystem = folder.getFileSystem(conf);
    if (fileSystem.exists(folder)) {
      if (isLocal(fileSystem)) {
        setLocalMode(local(folder), PRIVATE);
      } else {
        fileSystem.setPermission(folder, PRIVATE);
      }
      return;
    }
    // HDFS would give the folder's mode to its missing parents too.
    createFolder(conf, folder.getParent());
    if (isLocal(fileSystem)) {
      Files.createDirectories(local(folder), PosixFilePermissions.asFileAttribute(posix(PRIVATE)));
    } else if (!fileSystem.mkdirs(folder, PRIVATE)) {
      throw new IOException("Cannot make the folder " + folder);
    }
  }

  /** Makes a folder with the usual mode. Returns the folders that it made, the innermost first. */
  public static List<Path> createFolder(Configuration conf, Path folder) throws IOException {
    FileSystem fileSystem = folder.getFileSystem(conf);
    List<Path> missing = new ArrayList<>();
    for (Path path = folder; !path.isRoot() && !fileSystem.exists(path); path = path.getParent()) {
      missing.add(path);
    }
    if (isLocal(fileSystem)) {
      for (int i = missing.size() - 1; i >= 0; i--) {
        Files.createDirectories(local(missing.get(i)));
        setLocalMode(local(missing.get(i)), localMode(conf, local(missing.get(i))));
      }
    } else {
      if (!missing.isEmpty() && !fileSystem.mkdirs(folder)) {
        throw new IOException("Cannot make the folder " + folder);
      }
      for (Path made : missing) {
        setRemoteMode(conf, fileSystem.getFileStatus(made));
      }
    }
    return missing;
  }

  /**
   * Gives a file, or a folder and all in it, the usual mode. Hadoop's own local file system ignores
   * the process's umask, and any file system keeps the setting with which this JVM first opened it.
   */
  public static void giveUsualMode(Configuration conf, Path path) throws IOException {
    FileSystem fileSystem = path.getFileSystem(conf);
    if (!isLocal(fileSystem)) {
      FileStatus status = fileSystem.getFileStatus(path);
      if (status.isDirectory()) {
        for (FileStatus child : fileSystem.listStatus(path)) {
          giveUsualMode(conf, child.getPath());
        }
      }
      setRemoteMode(conf, status);
      return;
    }
    java.nio.file.Path top = local(path);
    // Java cannot ask for the umask, but a new folder shows it, and a default ACL too.
    String name = ".mode-" + UniqueNames.next();
    java.nio.file.Path probe =
        Files.isDirectory(top) ? top.resolve(name) : top.resolveSibling(name);
    FsPermission forFolders = localMode(conf, Files.createDirectory(probe));
    Files.delete(probe);
    FsPermission forFiles = new FsPermission((short) (forFolders.toShort() & 0666));
    try (Stream<java.nio.file.Path> all = Files.walk(top)) {
      for (java.nio.file.Path each : all.toList()) {
        setLocalMode(each, Files.isDirectory(each) ? forFolders : forFiles);
      }
    }
    if (fileSystem instanceof ChecksumFileSystem checked
        && Files.exists(local(checked.getChecksumFile(path)))) {
      setLocalMode(local(checked.getChecksumFile(path)), forFiles);
    }
  }

  static Set<PosixFilePermission> posix(FsPermission mode) {
    return PosixFilePermissions.fromString(
        mode.getUserAction().SYMBOL + mode.getGroupAction().SYMBOL + mode.getOtherAction().SYMBOL);
  }

  static FsPermission of(Set<PosixFilePermission> mode) {
    return FsPermission.valueOf("-" + PosixFilePermissions.toString(mode));
  }

  private static FsPermission localMode(Configuration conf, java.nio.file.Path newFolder)
      throws IOException {
    return narrowed(conf, of(Files.getPosixFilePermissions(newFolder)));
  }

  /** On a local disk, Hadoop's umask applies only if the user has changed it. */
  static FsPermission narrowed(Configuration conf, FsPermission mode) {
    FsPermission umask = FsPermission.getUMask(conf);
    boolean isDefault = umask.toShort() == CommonConfigurationKeys.FS_PERMISSIONS_UMASK_DEFAULT;
    return isDefault ? mode : mode.applyUMask(umask);
  }

  /**
   * Leaves a mode that is right alone, since setting it would clear a folder's set-group-ID bit.
   */
  private static void setLocalMode(java.nio.file.Path path, FsPermission mode) throws IOException {
    if (!Files.getPosixFilePermissions(path).equals(posix(mode))) {
      Files.setPosixFilePermissions(path, posix(mode));
    }
  }

  /** Leaves an inherited ACL alone, which on HDFS takes the place of the umask. */
  private static void setRemoteMode(Configuration conf, FileStatus status) throws IOException {
    FileSystem fileSystem = status.getPath().getFileSystem(conf);
    FsPermission umask = FsPermission.getUMask(conf);
    if (!status.hasAcl() && !umask.equals(FsPermission.getUMask(fileSystem.getConf()))) {
      FsPermission widest =
          status.isDirectory() ? FsPermission.getDirDefault() : FsPermission.getFileDefault();
      fileSystem.setPermission(status.getPath(), widest.applyUMask(umask));
    }
  }

  private static boolean isLocal(FileSystem fileSystem) {
    return "file".equals(fileSystem.getUri().getScheme());
  }

  private static java.nio.file.Path local(Path path) {
    return java.nio.file.Path.of(path.toUri().getPath());
  }
}
