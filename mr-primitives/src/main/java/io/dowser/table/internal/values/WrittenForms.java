package io.dowser.table.internal.values;

import io.dowser.avro.ColumnType;

/**
 * The usual way to write each number and date, which its key gives back. To tell which cells were
 * written differently and are one value, the sort carries only those that are written otherwise.
 */
public final class WrittenForms {
  private static final int LONGEST_NUMBER = 40;
  private static final int DATE_LENGTH = "2024-01-31".length();
  private static final int TIME_LENGTH = "2024-01-31 09:30:00".length();

  private WrittenForms() {}

  /** Returns the cell that {@link #isUsual} accepts for a key. */
  public static String usual(ColumnType type, byte[] key) {
    String shown = CellFormats.show(type, key);
    return type == ColumnType.DATE ? shown.replace('T', ' ') : shown;
  }

  /** Tells whether a cell that fits its type is written in the usual way. */
  static boolean isUsual(ColumnType type, byte[] text, int from, int to) {
    return switch (type) {
      case NUMBER -> isUsualNumber(text, from, to);
      case DATE -> isUsualDate(text, from, to);
      case TEXT -> false;
    };
  }

  /** Tells whether a number is written in its plain spelling. It may deny that of one that is. */
  public static boolean isUsualNumber(byte[] text, int from, int to) {
    int start = text[from] == '-' ? from + 1 : from;
    int point = NumberFormat.skipDigits(text, start, to);
    if (point == start || to - from > LONGEST_NUMBER || (text[start] == '0' && point > start + 1)) {
      return false;
    }
    if (point == to) {
      return text[start] != '0' || start == from;
    }
    // With three digits behind it, the point may be one between thousands.
    return text[point] == '.'
        && to - point != 4
        && NumberFormat.skipDigits(text, point + 1, to) == to
        && text[to - 1] > '0';
  }

  private static boolean isUsualDate(byte[] text, int from, int to) {
    if (to - from != DATE_LENGTH && to - from != TIME_LENGTH) {
      return false;
    }
    boolean midnight = true;
    for (int i = 0; i < to - from; i++) {
      char wanted = "0000-00-00 00:00:00".charAt(i);
      if (wanted == '0' ? !NumberFormat.isDigit(text[from + i]) : text[from + i] != wanted) {
        return false;
      }
      midnight &= i < DATE_LENGTH || text[from + i] == wanted;
    }
    return to - from == DATE_LENGTH || !midnight;
  }
}
