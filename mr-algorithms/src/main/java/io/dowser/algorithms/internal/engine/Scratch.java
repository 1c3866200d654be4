package io.dowser.algorithms.internal.engine;

import io.dowser.InputException;
import io.dowser.internal.Messages;
import io.dowser.job.Resources;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.util.ShutdownHookManager;
import org.jspecify.annotations.Nullable;

/** A private folder that is removed when it is closed, or else when the JVM exits. */
public final class Scratch implements Closeable {
  /** After the hook that stops the run, and before the one that closes Hadoop's file systems. */
  private static final int HOOK_PRIORITY = FileSystem.SHUTDOWN_HOOK_PRIORITY + 1;

  private static final int ATTEMPTS = 5;

  private final Configuration conf;
  private final Path folder;
  private final Runnable hook = this::delete;

  /** A second folder for an embedded run's shuffle, if Hadoop cannot use this one. */
  private @Nullable Scratch shuffle;

  private Scratch(Configuration conf, Path folder) {
    this.conf = conf;
    this.folder = folder;
  }

  /**
   * Makes the scratch folder of a run, and for an embedded run points Hadoop's own files into it.
   *
   * @param conf a configuration that the run owns
   * @param place the folder that the user chose, or the empty string
   */
  public static Scratch create(Configuration conf, String place) throws IOException {
    boolean embedded = Resources.isEmbedded(conf);
    if (embedded) {
      Embedded.useQuickFileSystem(conf);
    }
    Path parent =
        !place.isEmpty()
            ? UserPaths.qualified(conf, place)
            : embedded
                ? new Path(new File(System.getProperty("java.io.tmpdir")).toURI())
                : FileSystem.get(conf).getHomeDirectory();
    Scratch scratch = in(conf, parent);
    if (embedded) {
      try {
        Scratch local = scratch;
        if (!Embedded.canUse(parent)) {
          local = in(conf, new Path(new File(conf.get("hadoop.tmp.dir")).toURI()));
          scratch.shuffle = local;
        }
        Embedded.configure(conf, local.folder().toUri().getPath());
      } catch (RuntimeException e) {
        scratch.close();
        throw e;
      }
    }
    return scratch;
  }

  private static Scratch in(Configuration conf, Path parent) {
    Scratch scratch = new Scratch(conf, new Path(parent, ".dowser-" + UniqueNames.next()));
    ShutdownHookManager.get().addShutdownHook(scratch.hook, HOOK_PRIORITY, 1, TimeUnit.MINUTES);
    return scratch;
  }

  /** Returns the folder, and makes it if it is not there yet. */
  public Path folder() {
    try {
      Permissions.createPrivateFolder(conf, folder);
    } catch (IOException e) {
      throw new InputException(
          "Scratch files cannot go to %s: %s. Choose another place with --scratch."
              .formatted(
                  Messages.path(folder.getParent()),
                  Failures.rootCause(e).lines().findFirst().orElse("")),
          e);
    }
    return folder;
  }

  @Override
  public void close() {
    if (shuffle != null) {
      shuffle.close();
    }
    delete();
    if (!ShutdownHookManager.get().isShutdownInProgress()) {
      ShutdownHookManager.get().removeShutdownHook(hook);
    }
  }

  /** Tries several times, since the tasks of a killed job may still be writing. */
  private void delete() {
    boolean interrupted = Thread.interrupted();
    IOException failure = null;
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      try {
        FileSystem fileSystem = folder.getFileSystem(conf);
        fileSystem.delete(folder, true);
        failure = fileSystem.exists(folder) ? new IOException(folder + " is still there") : null;
      } catch (IOException e) {
        failure = e;
      }
      if (failure == null) {
        break;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    if (failure != null) {
      org.slf4j.LoggerFactory.getLogger(Scratch.class)
          .warn("Cannot remove the scratch folder", failure);
    }
  }
}
