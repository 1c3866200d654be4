package io.dowser.table.internal.values;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.avro.ColumnType;
import java.util.List;

/** The formats by name, and the way back from a sort key to a value. */
public final class CellFormats {
  public static final CellFormat TEXT = new TextFormat();

  /** Apostrophes and spaces of several kinds, which part thousands under either decimal mark. */
  private static final String GROUP_MARKS = "'\u2019 \u00A0\u202F";

  public static final CellFormat NUMBER = new NumberFormat("number", '.', "");
  public static final CellFormat GROUPED =
      new NumberFormat("number:1,234.5", '.', "," + GROUP_MARKS);
  public static final CellFormat DECIMAL_COMMA =
      new NumberFormat("number:1.234,5", ',', "." + GROUP_MARKS);
  public static final CellFormat DATE = DateFormat.PLAIN;
  public static final CellFormat DAY_FIRST = DateFormat.DAY_FIRST;
  public static final CellFormat MONTH_FIRST = DateFormat.MONTH_FIRST;

  /** The formats that inference tries. */
  static final List<CellFormat> INFERRED =
      List.of(NUMBER, GROUPED, DECIMAL_COMMA, DATE, DAY_FIRST, MONTH_FIRST);

  private CellFormats() {}

  /**
   * Returns the format with a name.
   *
   * @throws IllegalArgumentException if there is none, or if a date pattern is wrong
   */
  public static CellFormat named(String name) {
    for (CellFormat format : INFERRED) {
      if (format.name().equals(name)) {
        return format;
      }
    }
    if (name.startsWith(PatternDateFormat.PREFIX)) {
      return new PatternDateFormat(name.substring(PatternDateFormat.PREFIX.length()));
    }
    if (name.equals(TEXT.name())) {
      return TEXT;
    }
    throw new IllegalArgumentException(
        "the types are text, number, number:1,234.5, number:1.234,5, date, date:dmy, date:mdy and date:PATTERN");
  }

  /** Returns the value that a sort key stands for. */
  public static String show(ColumnType type, byte[] key) {
    return switch (type) {
      case NUMBER -> NumberKeys.show(key);
      case DATE -> DateKeys.show(key);
      case TEXT -> new String(key, UTF_8);
    };
  }
}
