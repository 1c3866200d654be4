package io.dowser.cli;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;

/** A connector that Hadoop does not have: it serves local files as {@code toy:///PATH}. */
public final class ToyFileSystem extends RawLocalFileSystem {
  @Override
  public URI getUri() {
    return URI.create("toy:///");
  }

  @Override
  public String getScheme() {
    return "toy";
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    // The local status would look its owner up through a file: URI.
    FileStatus local = super.getFileStatus(path);
    File file = pathToFile(path);
    return new FileStatus(
        file.length(), file.isDirectory(), 1, 1 << 25, file.lastModified(), local.getPath());
  }
}
