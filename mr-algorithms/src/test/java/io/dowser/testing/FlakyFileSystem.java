package io.dowser.testing;

import java.io.EOFException;
import java.io.IOException;
import java.net.URI;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.security.AccessControlException;

/**
 * The local disk as flaky:///, of whose calls one fails. Nobody may ask what a folder called
 * "private" holds, except for "open".
 */
public final class FlakyFileSystem extends RawLocalFileSystem {
  public static final String MESSAGE = "the connection was lost";

  private static final AtomicInteger CALLS_LEFT = new AtomicInteger(-1);
  private static final AtomicBoolean NEXT_FILE_FAILS = new AtomicBoolean();

  /** Makes the scheme known, and returns a local path under it. */
  public static String path(Configuration conf, java.nio.file.Path local) {
    conf.set("fs.flaky.impl", FlakyFileSystem.class.getName());
    return "flaky://" + local;
  }

  /** Lets so many calls pass, and fails the next. */
  public static void failAfter(int calls) {
    CALLS_LEFT.set(calls);
  }

  /** Fails the first call on the next file that is opened. */
  public static void failInNextFile() {
    NEXT_FILE_FAILS.set(true);
  }

  /** Lets all calls pass from now on, and tells whether one has failed. */
  public static boolean mend() {
    NEXT_FILE_FAILS.set(false);
    return CALLS_LEFT.getAndSet(-1) < 0;
  }

  @Override
  public URI getUri() {
    return URI.create("flaky:///");
  }

  @Override
  public FileStatus getFileStatus(Path file) throws IOException {
    call();
    Path parent = file.getParent();
    if (parent != null && parent.getName().equals("private") && !file.getName().equals("open")) {
      throw new AccessControlException("Permission denied: " + parent);
    }
    FileStatus local = super.getFileStatus(file);
    return new FileStatus(
        local.getLen(),
        local.isDirectory(),
        1,
        1 << 20,
        local.getModificationTime(),
        local.getPath());
  }

  @Override
  public FSDataInputStream open(Path file, int bufferBytes) throws IOException {
    FSDataInputStream in = super.open(file, bufferBytes);
    if (NEXT_FILE_FAILS.getAndSet(false)) {
      failAfter(0);
    }
    return new FSDataInputStream(
        new FSInputStream() {
          @Override
          public int read() throws IOException {
            call();
            return in.read();
          }

          @Override
          public int read(byte[] buffer, int offset, int length) throws IOException {
            call();
            return in.read(buffer, offset, length);
          }

          @Override
          public void seek(long position) throws IOException {
            call();
            in.seek(position);
          }

          @Override
          public long getPos() throws IOException {
            return in.getPos();
          }

          @Override
          public boolean seekToNewSource(long position) {
            return false;
          }

          @Override
          public void close() throws IOException {
            in.close();
          }
        });
  }

  /** Fails as HDFS does when a connection ends, which libraries take for the end of the file. */
  private static void call() throws IOException {
    if (CALLS_LEFT.getAndUpdate(left -> Math.max(-1, left - 1)) == 0) {
      throw new EOFException(MESSAGE);
    }
  }
}
