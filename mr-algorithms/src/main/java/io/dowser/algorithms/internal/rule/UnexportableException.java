package io.dowser.algorithms.internal.rule;

/** No SQL gives the verdict of {@code check}. The export says so in that rule's place. */
public final class UnexportableException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Takes the reason as whole sentences on one line. */
  public UnexportableException(String reason) {
    super(reason);
  }
}
