package io.dowser.table.internal.csv;

/** The text is not CSV as expected. */
public final class CsvFault extends Exception {
  private static final long serialVersionUID = 1L;

  private final long line;
  private final boolean unfinished;

  public CsvFault(long line, String message) {
    this(line, message, false);
  }

  private CsvFault(long line, String message, boolean unfinished) {
    super(message, null, false, false);
    this.line = line;
    this.unfinished = unfinished;
  }

  /** Makes the fault of a record whose end was not found. */
  static CsvFault unfinished(long line, String message) {
    return new CsvFault(line, message, true);
  }

  boolean isUnfinished() {
    return unfinished;
  }

  /** Returns the line, counted from 0 where the reader began. */
  public long line() {
    return line;
  }
}
