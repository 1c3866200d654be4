package io.dowser.algorithms.internal.lake;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;

/**
 * Finds the table that a path is, or lies in. It asks each folder above the path for a few names,
 * once, and lists none of them. A folder that it may not look into is taken for a plain one.
 */
public final class TableFinder {
  /** Hive pads its ids to 7 digits. Longer ones may be dates, unless Hive's suffix follows. */
  private static final Pattern HIVE_FOLDER =
      Pattern.compile(
          "base_(\\d{7}|\\d{7,}_v\\d+)|delete_delta_\\d{7,}_\\d{7,}.*"
              + "|delta_(\\d{7}_\\d{7}|\\d{7,}_\\d{7,}(_\\d{4}|(_\\d{4})?_v\\d+))");

  /** A file from before a Hive table became transactional, which lies beside its changes. */
  private static final Pattern HIVE_ORIGINAL = Pattern.compile("\\d{6,}_\\d+(_copy_\\d+)?");

  private final Configuration conf;
  private final Map<Path, Optional<LakeTable>> enclosing = new HashMap<>();
  private final Map<Path, Optional<LakeTable>> listed = new HashMap<>();

  public TableFinder(Configuration conf) {
    this.conf = conf;
  }

  /** Returns the nearest table that a file or a folder is, or lies in. */
  public Optional<LakeTable> around(FileStatus status) throws IOException {
    Path path = status.getPath();
    if (status.isDirectory()) {
      return around(path);
    }
    Path folder = path.getParent();
    if (IcebergVersions.mayBeMetadata(path) && IcebergVersions.isLog(list(folder))) {
      boolean usual = folder.getName().equals(LakeFormat.ICEBERG.log());
      return Optional.of(
          new LakeTable(LakeFormat.ICEBERG, usual ? folder.getParent() : folder, path));
    }
    if (HIVE_ORIGINAL.matcher(path.getName()).matches()) {
      if (!listed.containsKey(folder)) {
        listed.put(folder, at(folder, list(folder)));
      }
      Optional<LakeTable> table = listed.getOrDefault(folder, Optional.empty());
      if (table.isPresent()) {
        return table;
      }
    }
    return around(folder);
  }

  /** Returns the table that a folder with these children is. */
  public Optional<LakeTable> at(Path folder, FileStatus[] children) throws IOException {
    for (LakeFormat format : LakeFormat.values()) {
      for (FileStatus child : children) {
        boolean found =
            format == LakeFormat.HIVE
                ? isHiveMark(child)
                : child.getPath().getName().equals(format.log()) && isLog(format, child);
        if (found) {
          return Optional.of(
              format == LakeFormat.HIVE ? hive(folder) : new LakeTable(format, folder, null));
        }
      }
    }
    return Optional.empty();
  }

  private Optional<LakeTable> around(Path folder) throws IOException {
    Optional<LakeTable> table = enclosing.get(folder);
    if (table == null) {
      table = at(folder);
      if (table.isEmpty() && folder.getParent() != null) {
        table = around(folder.getParent());
      }
      enclosing.put(folder, table);
    }
    return table;
  }

  private Optional<LakeTable> at(Path folder) throws IOException {
    if (HIVE_FOLDER.matcher(folder.getName()).matches()) {
      return Optional.of(hive(folder));
    }
    for (LakeFormat format : LakeFormat.values()) {
      if (format != LakeFormat.HIVE) {
        Optional<FileStatus> log = status(new Path(folder, format.log()));
        if (log.isPresent() && isLog(format, log.get())) {
          return Optional.of(new LakeTable(format, folder, null));
        }
      }
    }
    return Optional.empty();
  }

  private static boolean isHiveMark(FileStatus child) {
    String name = child.getPath().getName();
    return child.isDirectory()
        ? HIVE_FOLDER.matcher(name).matches()
        : name.equals("_orc_acid_version") || name.equals("_metadata_acid");
  }

  /** Returns the Hive table of one of its folders, which may be a partition or a set of changes. */
  private static LakeTable hive(Path folder) {
    Path root = folder;
    while (root.getName().contains("=") || HIVE_FOLDER.matcher(root.getName()).matches()) {
      root = root.getParent();
    }
    return new LakeTable(LakeFormat.HIVE, root, null);
  }

  /** Anybody may call a folder "metadata" or "schema", so those must hold what a log does. */
  private boolean isLog(LakeFormat format, FileStatus log) throws IOException {
    return log.isDirectory()
        && switch (format) {
          case ICEBERG -> IcebergVersions.isLog(list(log.getPath()));
          case PAIMON -> status(new Path(log.getPath(), "schema-0")).isPresent();
          default -> true;
        };
  }

  private Optional<FileStatus> status(Path path) throws IOException {
    FileSystem fileSystem = path.getFileSystem(conf);
    try {
      return Optional.of(fileSystem.getFileStatus(path));
    } catch (FileNotFoundException | AccessControlException | AccessDeniedException e) {
      return Optional.empty();
    }
  }

  private FileStatus[] list(Path folder) throws IOException {
    FileSystem fileSystem = folder.getFileSystem(conf);
    try {
      return fileSystem.listStatus(folder);
    } catch (FileNotFoundException | AccessControlException | AccessDeniedException e) {
      return new FileStatus[0];
    }
  }
}
