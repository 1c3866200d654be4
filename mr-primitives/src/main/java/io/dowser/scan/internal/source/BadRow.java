package io.dowser.scan.internal.source;

import io.dowser.table.internal.csv.CsvFault;

/** The scanner's current record is whole, but no row of the table. */
final class BadRow extends Exception {
  private static final long serialVersionUID = 1L;

  private final CsvFault fault;

  BadRow(long line, String message) {
    super(message, null, false, false);
    this.fault = new CsvFault(line, message);
  }

  CsvFault fault() {
    return fault;
  }
}
