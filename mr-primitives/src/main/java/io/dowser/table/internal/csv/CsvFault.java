package io.dowser.table.internal.csv;

/** The text is not CSV as expected. */
public final class CsvFault extends Exception {
  private static final long serialVersionUID = 1L;

  private final long line;

  public CsvFault(long line, String message) {
    super(message, null, false, false);
    this.line = line;
  }

  /** Returns the line, counted from 0 where the reader began. */
  public long line() {
    return line;
  }
}
