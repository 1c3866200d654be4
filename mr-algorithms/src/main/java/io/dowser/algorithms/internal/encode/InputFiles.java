package io.dowser.algorithms.internal.encode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.dowser.InputException;
import io.dowser.avro.TableDescription;
import io.dowser.avro.internal.Deletes;
import io.dowser.avro.internal.InputFile;
import io.dowser.internal.Messages;
import io.dowser.table.Table;
import io.dowser.table.internal.typed.TypedFiles;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.security.AccessControlException;

/** Turns the inputs that a user names into files. */
public final class InputFiles {
  private static final Pattern SCHEME =
      Pattern.compile("[A-Za-z][A-Za-z0-9+.-]*:/.*", Pattern.DOTALL);

  /** By scheme, the jars that hold the connector of an object store. */
  private static final Map<String, String> CONNECTORS =
      Map.of(
          "s3a", "hadoop-aws and the AWS SDK bundle that it depends on",
          "abfs", "hadoop-azure and the jars that it depends on",
          "abfss", "hadoop-azure and the jars that it depends on",
          "gs", "the Google Cloud Storage connector (hadoop-gcp or gcs-connector)",
          "oss", "hadoop-aliyun and the jars that it depends on");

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
    } catch (IOException | RuntimeException | NoClassDefFoundError e) {
      if (e instanceof UnsupportedFileSystemException
          || e instanceof NoClassDefFoundError
          || e.getCause() instanceof ClassNotFoundException) {
        throw new InputException(text + " cannot be reached: " + noConnector(text, e), e);
      }
      throw new InputException(
          text + " cannot be reached: " + e.getMessage() + ". Check the path.", e);
    }
  }

  private static String noConnector(String path, Throwable failure) {
    String scheme = path.replaceFirst("(?s):.*", "");
    boolean oldS3 = scheme.equals("s3") || scheme.equals("s3n");
    return "there is no connector for %s://%s. %s %s to DOWSER_CLASSPATH for bin/dowser, or to the cluster's class path."
        .formatted(
            scheme,
            failure instanceof NoClassDefFoundError
                ? " that has all its classes (" + failure.getMessage() + ")"
                : "",
            oldS3 ? "Write s3a://, and add" : "Add",
            CONNECTORS.getOrDefault(oldS3 ? "s3a" : scheme, "the jars of its Hadoop file system"));
  }

  /** Lists the files of the inputs, in order. An encoded table is the file that describes it. */
  public static List<InputFile> list(Configuration conf, List<String> inputs) throws IOException {
    return InputListing.of(conf, inputs).files();
  }

  /** Returns the path or pattern of each input. That of a pipe is its copy. */
  public static List<Path> paths(Configuration conf, List<String> inputs) {
    List<Path> paths = new ArrayList<>();
    for (String input : inputs) {
      paths.add(Pipes.copy(conf, input, paths.size()).orElseGet(() -> qualified(conf, input)));
    }
    return paths;
  }

  /** Returns the files that are not empty and that some paths hold now. It refuses nothing. */
  public static Map<Path, FileStatus> present(
      Configuration conf, List<Path> paths, Predicate<Path> passedOver) throws IOException {
    Map<Path, FileStatus> files = new TreeMap<>();
    Deque<FileStatus> left = new ArrayDeque<>();
    for (Path path : paths) {
      for (FileStatus match : findMatches(conf, path).orElse(List.of())) {
        if (!passedOver.test(behindLinks(conf, match).getPath())) {
          left.add(match);
        }
      }
    }
    while (!left.isEmpty()) {
      FileStatus status = left.remove();
      Path path = status.getPath();
      if (passedOver.test(path)) {
        continue;
      }
      if (status.isDirectory()) {
        try {
          Collections.addAll(
              left, path.getFileSystem(conf).listStatus(path, child -> !isHidden(child)));
        } catch (FileNotFoundException | AccessControlException e) {
          // What the run needs from it is asked for by name.
        }
      } else if (status.getLen() > 0) {
        files.put(path, status);
      }
    }
    return files;
  }

  /** Returns the files that tasks open: the inputs, and their deletes, which may lie elsewhere. */
  public static List<Path> readByTasks(List<InputFile> inputs) {
    Set<String> files = new LinkedHashSet<>();
    for (InputFile input : inputs) {
      files.add(input.getPath());
      if (input.getLake() != null) {
        input.getLake().getDeletes().stream()
            .map(Deletes::getPath)
            .filter(Objects::nonNull)
            .forEach(files::add);
      }
    }
    return files.stream().map(Path::new).toList();
  }

  public static boolean isEncoded(InputFile file) {
    return file.getPath().endsWith("/" + Table.DESCRIPTION) && !file.getPath().endsWith(NAMESAKE);
  }

  /** Returns the name of an input file for messages. */
  public static String name(String file) {
    return Pipes.name(new Path(file)).orElseGet(() -> Messages.path(file));
  }

  static List<FileStatus> matches(Configuration conf, Path path) throws IOException {
    Optional<List<FileStatus>> matches = findMatches(conf, path);
    if (matches.isEmpty() || matches.get().isEmpty()) {
      throw new InputException(
          Messages.path(path)
              + (matches.isEmpty() ? " does not exist" : " matches no file")
              + ". Check the path.");
    }
    return matches.get();
  }

  /** A path is a pattern only if no file has that very name, brackets and all. */
  private static Optional<List<FileStatus>> findMatches(Configuration conf, Path path)
      throws IOException {
    FileSystem fileSystem = path.getFileSystem(conf);
    if (fileSystem.exists(path)) {
      return Optional.of(List.of(fileSystem.getFileStatus(path)));
    }
    FileStatus[] matches;
    try {
      matches = fileSystem.globStatus(path);
    } catch (IOException | IllegalArgumentException e) {
      if (e instanceof IOException failure && !isBadPattern(failure)) {
        throw failure;
      }
      throw new InputException(
          Messages.path(path)
              + " does not exist, and is no pattern that can be matched. Check the path.",
          e);
    }
    if (matches == null) {
      return Optional.empty();
    }
    // A wildcard in the middle of a pattern must not reach into _temporary either.
    return Optional.of(
        Arrays.stream(matches)
            .filter(match -> !isBelowHidden(match.getPath(), path))
            .sorted()
            .toList());
  }

  /** Hadoop has no exception of its own for a pattern that it cannot parse. */
  private static boolean isBadPattern(IOException failure) {
    return failure instanceof AccessControlException
        || String.valueOf(failure.getMessage()).startsWith("Illegal file pattern");
  }

  private static boolean isBelowHidden(Path match, Path pattern) {
    return match != null
        && pattern != null
        && ((isHidden(match) && !isHidden(pattern))
            || isBelowHidden(match.getParent(), pattern.getParent()));
  }

  /** Hadoop's convention: _SUCCESS, .crc and their like are no data, but _key=value may be. */
  static boolean isHidden(Path path) {
    String name = path.getName();
    return name.startsWith(".") || (name.startsWith("_") && !name.contains("="));
  }

  static InputFile file(Configuration conf, FileStatus status) throws IOException {
    Path path = status.getPath();
    boolean namesake = path.getName().equals(Table.DESCRIPTION) && !isDescription(conf, path);
    String spelled = namesake ? path.getParent() + NAMESAKE : path.toString();
    return new InputFile(spelled, status.getLen(), status.getModificationTime(), null);
  }

  /** Returns what a local path leads to, since a link may lead into a table from outside. */
  static FileStatus behindLinks(Configuration conf, FileStatus status) throws IOException {
    URI uri = status.getPath().toUri();
    if (!"file".equals(uri.getScheme())) {
      return status;
    }
    String real = new File(uri.getPath()).getCanonicalPath();
    Path path = new Path("file", null, real);
    return real.equals(uri.getPath()) ? status : path.getFileSystem(conf).getFileStatus(path);
  }

  /** Tells whether a file describes an encoded table, or did before it was damaged. */
  static boolean isDescription(Configuration conf, Path file) throws IOException {
    FileSystem fileSystem = file.getFileSystem(conf);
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
