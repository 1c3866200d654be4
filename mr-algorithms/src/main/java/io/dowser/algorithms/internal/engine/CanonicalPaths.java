package io.dowser.algorithms.internal.engine;

import io.dowser.avro.internal.InputFile;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Gives all spellings of one place the same text, which is only for comparing. */
public final class CanonicalPaths {
  private CanonicalPaths() {}

  /** Returns input files, each under the name that an earlier list has for it at that position. */
  static List<InputFile> speltAs(
      Configuration conf, List<InputFile> files, List<InputFile> earlier) {
    List<InputFile> spelt = new ArrayList<>(files);
    for (int i = 0; i < Math.min(files.size(), earlier.size()); i++) {
      String name = earlier.get(i).getPath();
      if (!name.equals(files.get(i).getPath()) && areSame(conf, name, files.get(i).getPath())) {
        spelt.set(i, InputFile.newBuilder(files.get(i)).setPath(name).build());
      }
    }
    return spelt;
  }

  public static boolean areSame(Configuration conf, String one, String other) {
    try {
      return of(conf, new Path(one)).equals(of(conf, new Path(other)));
    } catch (IOException | IllegalArgumentException unreachable) {
      return false;
    }
  }

  /** Follows local links, and names a server by its address and port. The file need not exist. */
  static String of(Configuration conf, Path path) throws IOException {
    FileSystem fileSystem = path.getFileSystem(conf);
    URI uri = fileSystem.makeQualified(path).toUri();
    if ("file".equals(uri.getScheme())) {
      return "file:" + new File(uri.getPath()).getCanonicalPath();
    }
    // Other file systems would look the name of a bucket up as a host.
    String server = uri.getScheme().endsWith("hdfs") ? fileSystem.getCanonicalServiceName() : null;
    return uri.getScheme()
        + "://"
        + Objects.requireNonNullElse(server, Objects.toString(uri.getAuthority(), ""))
        + uri.getPath();
  }
}
