package io.dowser.algorithms.internal.encode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.dowser.InputException;
import io.dowser.avro.TableDescription;
import io.dowser.avro.internal.InputFile;
import io.dowser.internal.Messages;
import io.dowser.table.Table;
import io.dowser.table.internal.typed.TypedFiles;
import java.io.IOException;
import java.io.InputStream;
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

  /** The logs of Delta Lake and Hudi, without which nobody knows which files are current. */
  private static final Set<String> TABLE_LOGS = Set.of("_delta_log", ".hoodie");

  /** Ends the path of a user's own Avro file that has the name of a table's description. */
  private static final String NAMESAKE = "/./" + Table.DESCRIPTION;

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
    for (int position = 0; position < inputs.size(); position++) {
      String input = inputs.get(position);
      Path path = Pipes.copy(conf, input, position).orElseGet(() -> qualified(conf, input));
      FileSystem fileSystem = path.getFileSystem(conf);
      int before = files.size();
      for (FileStatus match : matches(fileSystem, path)) {
        add(fileSystem, match, files);
      }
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
    return file.getPath().endsWith("/" + Table.DESCRIPTION) && !file.getPath().endsWith(NAMESAKE);
  }

  /** Returns the name of an input file for messages. */
  public static String name(String file) {
    return Pipes.name(new Path(file)).orElseGet(() -> Messages.path(file));
  }

  /** A path is a pattern only if no file has that very name, brackets and all. */
  private static List<FileStatus> matches(FileSystem fileSystem, Path path) throws IOException {
    if (fileSystem.exists(path)) {
      return List.of(fileSystem.getFileStatus(path));
    }
    FileStatus[] matches;
    try {
      matches = fileSystem.globStatus(path);
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException(
          Messages.path(path)
              + " does not exist, and is no pattern that can be matched. Check the path.",
          e);
    }
    if (matches == null || matches.length == 0) {
      throw new InputException(
          Messages.path(path)
              + (matches == null ? " does not exist" : " matches no file")
              + ". Check the path.");
    }
    // A wildcard in the middle of a pattern must not reach into _temporary either.
    return Arrays.stream(matches)
        .filter(match -> !isBelowHidden(match.getPath(), path))
        .sorted()
        .toList();
  }

  private static boolean isBelowHidden(Path match, Path pattern) {
    return match != null
        && pattern != null
        && ((isHidden(match) && !isHidden(pattern))
            || isBelowHidden(match.getParent(), pattern.getParent()));
  }

  /** Hadoop's convention: _SUCCESS, .crc and their like are no data, but _key=value may be. */
  private static boolean isHidden(Path path) {
    String name = path.getName();
    return name.startsWith(".") || (name.startsWith("_") && !name.contains("="));
  }

  private static void add(FileSystem fileSystem, FileStatus status, List<InputFile> files)
      throws IOException {
    Path path = status.getPath();
    if (!status.isDirectory()) {
      boolean namesake =
          path.getName().equals(Table.DESCRIPTION) && !isDescription(fileSystem, path);
      String spelled = namesake ? path.getParent() + NAMESAKE : path.toString();
      files.add(new InputFile(spelled, status.getLen(), status.getModificationTime()));
      return;
    }
    FileStatus[] children = fileSystem.listStatus(path);
    Arrays.sort(children);
    for (FileStatus child : children) {
      if (TABLE_LOGS.contains(child.getPath().getName())) {
        throw new InputException(
            Messages.path(path)
                + " is a Delta Lake or Hudi table, whose files may hold rows that were deleted. Export it as Parquet.");
      }
      if (isDescription(fileSystem, child.getPath())) {
        add(fileSystem, child, files);
        return;
      }
    }
    for (FileStatus child : children) {
      if (!isHidden(child.getPath())) {
        add(fileSystem, child, files);
      }
    }
  }

  /** Tells whether a file describes an encoded table, or did before it was damaged. */
  private static boolean isDescription(FileSystem fileSystem, Path file) throws IOException {
    if (!file.getName().equals(Table.DESCRIPTION) || fileSystem.getFileStatus(file).isDirectory()) {
      return false;
    }
    try (InputStream in = fileSystem.open(file)) {
      String start = new String(in.readNBytes(TypedFiles.MAGIC_BYTES), ISO_8859_1);
      return !start.contains("avro.schema")
          || start.contains(TableDescription.class.getSimpleName());
    }
  }
}
