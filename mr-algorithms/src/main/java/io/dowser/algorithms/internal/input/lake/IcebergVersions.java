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
import java.util.List;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/**
 * Finds the current metadata file of an Iceberg table without its catalog: the one with the highest
 * number. The hint that a Hadoop catalog writes may lag behind, so it does not count.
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
    TreeMap<BigInteger, List<Path>> versions = new TreeMap<>();
    for (FileStatus file : files.listStatus(table.log())) {
      Matcher name = NAME.matcher(file.getPath().getName());
      if (name.matches()) {
        versions
            .computeIfAbsent(new BigInteger(name.group(1)), unused -> new ArrayList<>())
            .add(file.getPath());
      }
    }
    if (versions.isEmpty()) {
      throw table.refusal(
          "its metadata files have no numbers. Give the current one, which its catalog names, as the input");
    }
    List<Path> last = versions.lastEntry().getValue();
    if (last.size() > 1) {
      throw undecided(table, last.get(0), last.get(1));
    }
    // A table that was dropped and made again in its folder counts from the start once more.
    List<Path> others = new ArrayList<>(List.of(versions.firstEntry().getValue().get(0)));
    versions.values().stream().filter(same -> same.size() > 1).forEach(others::addAll);
    JsonNode identity = read(files, last.get(0)).path("table-uuid");
    for (Path other : others) {
      JsonNode otherIdentity = read(files, other).path("table-uuid");
      if (otherIdentity.isTextual() && !otherIdentity.equals(identity)) {
        throw undecided(table, last.get(0), other);
      }
    }
    return last.get(0);
  }

  static JsonNode read(WatchedFileSystem files, Path file) throws IOException {
    try (InputStream stored = files.open(file);
        InputStream in = file.getName().contains(".gz") ? new GZIPInputStream(stored) : stored) {
      return new ObjectMapper().readTree(in);
    }
  }

  private static RuntimeException undecided(LakeTable table, Path one, Path other) {
    return table.refusal(
        "only its catalog knows whether to follow %s or %s. Give the current metadata file as the input"
            .formatted(Messages.path(one), Messages.path(other)));
  }
}
