package io.dowser.algorithms.internal.input.lake;

import io.dowser.InputException;
import io.dowser.internal.Messages;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * A table that has a log.
 *
 * @param metadata the Iceberg metadata file that the user chose, if any
 */
public record LakeTable(LakeFormat format, Path root, @Nullable Path metadata) {
  /** Returns its name for messages, as in "Iceberg table sales". */
  public String name() {
    return format.title() + " " + Messages.path(root);
  }

  /** Says why the table cannot be read, and what to do. */
  public InputException refusal(String reason) {
    return new InputException("The " + name() + " cannot be read: " + reason + ".");
  }

  InputException refusal(String reason, Throwable cause) {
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
