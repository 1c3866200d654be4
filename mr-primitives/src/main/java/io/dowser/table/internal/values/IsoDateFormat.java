package io.dowser.table.internal.values;

import io.dowser.avro.ColumnType;

/**
 * Dates as 2024-01-31, with an optional time and offset, as in 2024-01-31T09:30:00.5+01:00. It
 * reads bytes, since DateTimeFormatter would need a String, and an exception for each cell that is
 * no date.
 */
final class IsoDateFormat implements CellFormat {
  @Override
  public String name() {
    return "date";
  }

  @Override
  public ColumnType type() {
    return ColumnType.DATE;
  }

  @Override
  public boolean read(byte[] text, int from, int to, KeyBuffer key) {
    DateScanner scanner = new DateScanner(text, from, to);
    int year = scanner.number(4, 4);
    int month = scanner.take('-') ? scanner.number(2, 2) : -1;
    int day = scanner.take('-') ? scanner.number(2, 2) : -1;
    return scanner.finish(year, month, day, key);
  }
}
