package io.dowser.job.internal;

import io.dowser.InputException;
import io.dowser.internal.Messages;
import java.io.IOException;
import org.apache.hadoop.fs.Path;

/** A file does not hold what Dowser wrote to it. Unlike other I/O errors, a retry cannot help. */
public final class DamagedFileException extends IOException {
  private static final long serialVersionUID = 1L;

  /** The reason is a clause such as "it ends too soon". */
  public DamagedFileException(Path file, String reason) {
    super(Messages.path(file) + " is damaged (" + reason + ").");
  }

  /** Returns the error for a file that the user named. The remedy is a sentence. */
  public InputException withRemedy(String remedy) {
    return new InputException(getMessage() + " " + remedy, this);
  }
}
