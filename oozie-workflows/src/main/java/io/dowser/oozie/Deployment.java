package io.dowser.oozie;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.SortedMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;

/** Installs the Oozie applications and the job jar in a folder. */
public final class Deployment {
  private static final String JAR = "lib/dowser.jar";

  private Deployment() {}

  /** Returns the text of each file of the applications, by its path in the folder. */
  public static SortedMap<String, String> files() throws IOException {
    return Applications.files();
  }

  /** Writes the applications and the jar into a folder, in place of any earlier ones. */
  public static void install(Configuration conf, Path jar, Path folder) throws IOException {
    FileSystem fileSystem = folder.getFileSystem(conf);
    FileUtil.copy(
        jar.getFileSystem(conf), jar, fileSystem, new Path(folder, JAR), false, true, conf);
    for (Map.Entry<String, String> file : files().entrySet()) {
      try (OutputStream out = fileSystem.create(new Path(folder, file.getKey()))) {
        out.write(file.getValue().getBytes(UTF_8));
      }
    }
  }

  /** Tells whether a folder holds an installation, whole or in part. */
  public static boolean isIn(Configuration conf, Path folder) throws IOException {
    return folder.getFileSystem(conf).exists(new Path(folder, JAR));
  }
}
