package io.dowser.algorithms.internal.input.lake;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.dowser.internal.Messages;
import io.dowser.table.internal.WatchedFileSystem;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/**
 * Finds the current metadata file of an Iceberg table without its catalog: the one that descends
 * from all others. The highest number proves nothing, since a catalog in which a table is
 * registered may count from the start. Nor does a Hadoop catalog's hint, which may lag behind.
 */
final class IcebergVersions {
  private static final Pattern NAME =
      Pattern.compile("v?(\\d+)(-[0-9a-fA-F-]{32,36})?(\\.gz)?\\.metadata\\.json(\\.gz)?");

  private IcebergVersions() {}

  /** Tells whether a file has the ending of a metadata file, which anybody's file may have. */
  static boolean mayBeMetadata(Path file) {
    return file.getName().endsWith(".metadata.json")
        || file.getName().endsWith(".metadata.json.gz");
  }

  /** Tells whether a folder with these files holds a table's metadata, whoever named them. */
  static boolean isLog(FileStatus[] files) {
    List<Path> paths = Arrays.stream(files).map(FileStatus::getPath).toList();
    return paths.stream().anyMatch(file -> NAME.matcher(file.getName()).matches())
        || (paths.stream().anyMatch(IcebergVersions::mayBeMetadata)
            && paths.stream().anyMatch(file -> file.getName().matches("snap-.*\\.avro")));
  }

  /** Returns the current file, and refuses to choose where only a catalog can. */
  static Path current(WatchedFileSystem files, LakeTable table) throws IOException {
    List<Version> heads = heads(files, table);
    if (heads.isEmpty()) {
      throw table.refusal(
          "its metadata files have no numbers. Give the current one, which its catalog names, as the input");
    }
    for (Version head : heads) {
      if (heads.stream().allMatch(head::supersedes)) {
        return head.name().file();
      }
    }
    Version last = Collections.max(heads, Comparator.comparingLong(Version::time));
    Version rival =
        heads.stream().filter(other -> !last.supersedes(other)).findFirst().orElseThrow();
    throw table.refusal(
        "only its catalog knows whether to follow %s or %s. Give the current metadata file as the input"
            .formatted(Messages.path(last.name().file()), Messages.path(rival.name().file())));
  }

  /**
   * Reads the files that may be current, from the highest number down. There may be thousands, so
   * it passes over those that a log lists, but for the first and the last of each style.
   */
  private static List<Version> heads(WatchedFileSystem files, LakeTable table) throws IOException {
    List<Name> names = new ArrayList<>();
    for (FileStatus file : files.listStatus(table.log())) {
      Matcher name = NAME.matcher(file.getPath().getName());
      if (name.matches()) {
        names.add(new Name(file.getPath(), name.group(2) != null, new BigInteger(name.group(1))));
      }
    }
    names.sort(
        Comparator.comparing(Name::hasUuid)
            .thenComparing(Name::number)
            .thenComparing(Name::file)
            .reversed());
    List<Version> heads = new ArrayList<>();
    Set<String> listed = new HashSet<>();
    for (int i = 0; i < names.size(); i++) {
      Name name = names.get(i);
      boolean isInner =
          i > 0 && i + 1 < names.size() && names.get(i - 1).hasUuid() == names.get(i + 1).hasUuid();
      if (!isInner || !listed.contains(name.file().getName())) {
        Version version = Version.of(name, read(files, name.file()));
        heads.add(version);
        version.log().forEach(entry -> listed.add(entry.file()));
      }
    }
    return heads;
  }

  static JsonNode read(WatchedFileSystem files, Path file) throws IOException {
    try (InputStream stored = files.open(file);
        InputStream in = file.getName().contains(".gz") ? new GZIPInputStream(stored) : stored) {
      return new ObjectMapper().readTree(in);
    }
  }

  /** A Hadoop catalog names a file v7, and the others 00007-UUID. */
  private record Name(Path file, boolean hasUuid, BigInteger number) {}

  private record Entry(String file, long time) {}

  /** A metadata file. Its log has the last files that it descends from, oldest first. */
  private record Version(Name name, String table, long time, long sequence, List<Entry> log) {
    static Version of(Name name, JsonNode json) {
      List<Entry> log = new ArrayList<>();
      for (JsonNode entry : json.path("metadata-log")) {
        String file = entry.path("metadata-file").asText();
        log.add(
            new Entry(
                file.substring(file.lastIndexOf('/') + 1), entry.path("timestamp-ms").asLong()));
      }
      return new Version(
          name,
          json.path("table-uuid").asText(),
          json.path("last-updated-ms").asLong(),
          json.path("last-sequence-number").asLong(),
          log);
    }

    /** Tells whether this is the other version, or takes its place for certain. */
    boolean supersedes(Version other) {
      int order = name.number().compareTo(other.name.number());
      boolean sameStyle = name.hasUuid() == other.name.hasUuid();
      // A table that was dropped and made again in its folder has another id.
      if ((!other.table.isEmpty() && !other.table.equals(table))
          || (sameStyle && order == 0 && time == other.time)) {
        return equals(other);
      }
      // A catalog that registers a table may copy its file, so an ancestor is known by its time
      // too.
      if (sequence >= other.sequence && (time == other.time || descendsFrom(other))) {
        return true;
      }
      // A commit that failed leaves a file whose number was used again.
      return sameStyle
          && order > 0
          && time >= other.time
          && !other.log.isEmpty()
          && isAncestor(other.log.get(other.log.size() - 1));
    }

    private boolean descendsFrom(Version other) {
      String file = other.name.file().getName();
      return other.time < start()
          || log.stream()
              .anyMatch(
                  entry ->
                      entry.time() == other.time
                          || (entry.file().equals(file) && other.time < time));
    }

    private boolean isAncestor(Entry entry) {
      return entry.time() < start() || log.contains(entry);
    }

    /** Returns the time before which the log says nothing. */
    private long start() {
      return log.isEmpty() ? time : log.get(0).time();
    }
  }
}
