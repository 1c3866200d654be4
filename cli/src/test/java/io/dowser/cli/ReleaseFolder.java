package io.dowser.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.apache.commons.compress.archivers.ArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.junit.rules.TemporaryFolder;

/** A temporary copy of what release 0.1.0 wrote. The README beside the archive describes it. */
final class ReleaseFolder extends TemporaryFolder {
  static final Path FIXTURES =
      Path.of(System.getProperty("project.root"), "cli/src/test/resources/release-0.1.0");

  @Override
  protected void before() throws Throwable {
    super.before();
    try (TarArchiveInputStream tar =
        new TarArchiveInputStream(
            new XZCompressorInputStream(
                Files.newInputStream(FIXTURES.resolve("written.tar.xz"))))) {
      for (ArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
        unpack(entry, tar);
      }
    }
  }

  Path path(String name) {
    return getRoot().toPath().resolve(name);
  }

  String name(String name) {
    return path(name).toString();
  }

  // ArchiveEntry, as this must also compile with the older commons-compress of Hadoop 3.3.
  private void unpack(ArchiveEntry entry, TarArchiveInputStream content) throws IOException {
    Path target = path(entry.getName());
    if (entry.isDirectory()) {
      Files.createDirectories(target);
    } else {
      Files.copy(content, target);
      Files.setLastModifiedTime(target, FileTime.from(entry.getLastModifiedDate().toInstant()));
    }
  }
}
