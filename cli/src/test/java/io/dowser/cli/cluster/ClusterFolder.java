package io.dowser.cli.cluster;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.fs.FileUtil;

/** Where a test class keeps its cluster. It outlives the test, so that its logs can be read. */
final class ClusterFolder {
  private ClusterFolder() {}

  static Path empty(Class<?> test) throws IOException {
    Path folder = Path.of("target", "cluster", test.getSimpleName()).toAbsolutePath();
    FileUtil.fullyDelete(folder.toFile(), true);
    return Files.createDirectories(folder);
  }
}
