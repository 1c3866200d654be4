package io.dowser.algorithms.internal.encode;

import io.dowser.InputException;
import io.dowser.avro.internal.InputFile;
import io.dowser.internal.Messages;
import io.dowser.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Turns the inputs that a user names into files. */
public final class InputFiles {
  private static final Pattern SCHEME =
      Pattern.compile("[A-Za-z][A-Za-z0-9+.-]*:/.*", Pattern.DOTALL);

  private InputFiles() {}

  /** Returns a user's path in full. A colon means a scheme only before a slash. */
  public static Path qualified(Configuration conf, String text) {
    if (text.isEmpty()) {
      throw new InputException("A path is empty. Name a file or a folder.");
    }
    try {
      Path path = SCHEME.matcher(text).matches() ? new Path(text) : new Path(null, null, text);
      return path.getFileSystem(conf).makeQualified(path);
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException(
          text + " cannot be reached: " + e.getMessage() + ". Check the path.", e);
    }
  }

  /** Lists the files of the inputs, in order. An encoded table is the file that describes it. */
  public static List<InputFile> list(Configuration conf, List<String> inputs) throws IOException {
    List<InputFile> files = new ArrayList<>();
    for (String input : inputs) {
      Path path = qualified(conf, input);
      FileSystem fileSystem = path.getFileSystem(conf);
      if (!fileSystem.exists(path)) {
        throw new InputException(Messages.path(path) + " does not exist. Check the path.");
      }
      int before = files.size();
      add(fileSystem, fileSystem.getFileStatus(path), files);
      if (files.size() == before) {
        throw new InputException(
            Messages.path(path) + " holds no data file. Name a folder that does.");
      }
    }
    Set<String> seen = new HashSet<>();
    for (InputFile file : files) {
      if (!seen.add(file.getPath())) {
        throw new InputException(
            Messages.path(file.getPath())
                + " is named twice, which would double its rows. Name it once.");
      }
      if (files.size() > 1 && isEncoded(file)) {
        throw new InputException(
            Messages.path(new Path(file.getPath()).getParent())
                + " is an encoded table, which must be the only input. Encode all sources together.");
      }
    }
    return files;
  }

  public static boolean isEncoded(InputFile file) {
    return file.getPath().endsWith("/" + Table.DESCRIPTION);
  }

  private static void add(FileSystem fileSystem, FileStatus status, List<InputFile> files)
      throws IOException {
    if (!status.isDirectory()) {
      files.add(
          new InputFile(
              status.getPath().toString(), status.getLen(), status.getModificationTime()));
      return;
    }
    FileStatus[] children = fileSystem.listStatus(status.getPath());
    Arrays.sort(children);
    for (FileStatus child : children) {
      if (child.getPath().getName().equals(Table.DESCRIPTION)) {
        add(fileSystem, child, files);
        return;
      }
    }
    for (FileStatus child : children) {
      // Hadoop's convention: _SUCCESS, .crc and their like are no data.
      if (!child.getPath().getName().matches("(?s)[_.].*")) {
        add(fileSystem, child, files);
      }
    }
  }
}
