package io.dowser.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/**
 * The tables that Spark wrote from lake/tables.sql. Each is unpacked far from where it was made.
 */
public final class LakeTables {
  private LakeTables() {}

  /** Unpacks a table, and the file of its rows if it has one, into a folder. Returns the table. */
  public static Path unpack(String table, Path folder) throws IOException {
    try (ZipInputStream zip =
        new ZipInputStream(LakeTables.class.getResourceAsStream("/lake/tables.zip"))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        if (entry.getName().startsWith(table + "/") || entry.getName().equals(table + ".rows")) {
          Path file = folder.resolve(entry.getName());
          Files.createDirectories(file.getParent());
          Files.copy(zip, file);
        }
      }
    }
    return folder.resolve(table);
  }
}
