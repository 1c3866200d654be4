package io.dowser.table.internal.values;

import io.dowser.avro.ColumnType;

/** Times of day, such as 9:00 and 5:00 PM. As in typed files, they lie on the first day of 1970. */
final class TimeFormat implements CellFormat {
  @Override
  public String name() {
    return "date:time";
  }

  @Override
  public ColumnType type() {
    return ColumnType.DATE;
  }

  @Override
  public boolean read(byte[] text, int from, int to, KeyBuffer key) {
    return new DateScanner(text, from, to).finishTimeOfDay(key);
  }

  @Override
  public String show(byte[] key) {
    String instant = DateKeys.show(key);
    return switch (instant) {
      case "1970-01-01" -> "00:00:00";
      case "1970-01-02" -> "24:00:00";
      default -> instant.replace("1970-01-01T", "");
    };
  }
}
