package io.dowser;

/** A run failed or hit a limit. The message gives the cause and, if there is one, the remedy. */
public final class RunException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public RunException(String message) {
    super(message);
  }

  public RunException(String message, Throwable cause) {
    super(message, cause);
  }

  /** Returns the error of work that ends because its thread was interrupted. */
  public static RunException interrupted() {
    return new RunException("The run was stopped.");
  }
}
