package io.dowser.algorithms.internal.lake;

import io.dowser.InputException;
import io.dowser.internal.Messages;
import io.dowser.table.internal.Damage;
import io.dowser.table.internal.WatchedFileSystem;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;
import org.jspecify.annotations.Nullable;

/**
 * A table that has a log.
 *
 * @param metadata the Iceberg metadata file that the user chose, if any
 */
public record LakeTable(LakeFormat format, Path root, @Nullable Path metadata) {
  /** Reads the log, or refuses the table by name. */
  public TableContents read(Configuration conf) throws IOException {
    WatchedFileSystem files = new WatchedFileSystem(conf);
    try {
      try {
        return switch (format) {
          case DELTA -> new DeltaTable(files, this).read();
          case ICEBERG -> new IcebergTable(files, this).read();
          case STREAM -> new StreamSink(files, this).read();
          case HUDI, PAIMON, HIVE ->
              throw refusal(
                  "its files may hold rows that were replaced, deleted or never committed. Export it as Parquet");
        };
      } catch (InputException e) {
        throw e;
      } catch (IOException | RuntimeException | AssertionError e) {
        throw refusal(
            "its log is damaged, or newer than Dowser (%s). Copy the whole table again, or export it as Parquet"
                .formatted(Damage.cause(e).replace(DeltaFiles.ROOT, Messages.path(root))),
            e);
      } finally {
        // A library may have passed over a part of the log that it could not read just now.
        files.throwFault();
      }
    } catch (AccessControlException | AccessDeniedException e) {
      throw refusal(Damage.cause(e) + ". Check the permissions of its log", e);
    }
  }

  /** Returns its name for messages, as in "Iceberg table sales". */
  public String name() {
    return format.title() + " " + Messages.path(root);
  }

  /** Says why the table cannot be read, and what to do. */
  public InputException refusal(String reason) {
    return new InputException("The " + name() + " cannot be read: " + reason + ".");
  }

  private InputException refusal(String reason, Throwable cause) {
    return new InputException("The " + name() + " cannot be read: " + reason + ".", cause);
  }

  Path log() {
    return new Path(root, format.log());
  }

  /** Returns a path below the root. The relative path may hold any character. */
  Path below(String relative) {
    return new Path(root, new Path(null, null, relative));
  }
}
