package io.dowser.table.internal.values;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.avro.ColumnType;
import io.dowser.table.internal.values.DateFormat.Order;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The formats by name, and the way back from a sort key to a value. */
public final class CellFormats {
  /**
   * Apostrophes and spaces of several kinds, which separate thousands under either decimal mark.
   */
  private static final String GROUP_MARKS = "'\u2019 \u00A0\u202F";

  private static final String NUMBER_PREFIX = "number:";

  static final NumberFormat POINT = new NumberFormat("number:1,234.5", '.', "," + GROUP_MARKS);
  static final NumberFormat COMMA = new NumberFormat("number:1.234,5", ',', "." + GROUP_MARKS);
  static final DateFormat PLAIN_DATE = new DateFormat(Order.NONE, DateFormat.USUAL_FIRST_YEAR);
  static final BooleanFormat TRUTH_WORDS = new BooleanFormat("true/false");
  static final BooleanFormat ANSWER_WORDS = new BooleanFormat("yes/no");

  public static final CellFormat TEXT = new TextFormat();
  public static final CellFormat BOOLEAN = TRUTH_WORDS;
  public static final CellFormat NUMBER = new NumberFormat("number", '.', "");
  public static final CellFormat GROUPED = POINT;
  public static final CellFormat DECIMAL_COMMA = COMMA;
  public static final CellFormat DATE = PLAIN_DATE;
  public static final CellFormat DAY_FIRST = dates(Order.DAY_FIRST);
  public static final CellFormat MONTH_FIRST = dates(Order.MONTH_FIRST);
  public static final CellFormat MIXED_DATES = dates(Order.EITHER);
  public static final CellFormat TIME = new TimeFormat();

  private static final List<CellFormat> FIXED =
      List.of(
          TEXT, NUMBER, GROUPED, DECIMAL_COMMA, DATE, DAY_FIRST, MONTH_FIRST, MIXED_DATES, TIME);

  private CellFormats() {}

  /**
   * Returns the format with a name.
   *
   * @throws IllegalArgumentException if there is none, or if a date pattern is wrong
   */
  public static CellFormat named(String name) {
    for (CellFormat format : FIXED) {
      if (format.name().equals(name)) {
        return format;
      }
    }
    for (BooleanFormat words : List.of(TRUTH_WORDS, ANSWER_WORDS)) {
      for (CellFormat format : List.of(words, words.capitalised(), words.inUpperCase())) {
        if (format.name().equals(name)) {
          return format;
        }
      }
    }
    CellFormat format = name.startsWith(NUMBER_PREFIX) ? amounts(name) : withFirstYear(name);
    if (format != null) {
      return format;
    }
    if (name.startsWith(PatternDateFormat.PREFIX)) {
      return new PatternDateFormat(name.substring(PatternDateFormat.PREFIX.length()));
    }
    throw new IllegalArgumentException(
        "the types are text, text:true/false, text:yes/no; number, number:1,234.5 and number:1.234,5, the last two also with a unit or a minus behind; date, date:dmy, date:mdy and date:mixed, each also with a first year as in date:dmy:1930; date:time and date:PATTERN");
  }

  /** Returns the format of a type's plain spelling. */
  public static CellFormat plain(ColumnType type) {
    return type == ColumnType.NUMBER ? NUMBER : type == ColumnType.DATE ? DATE : TEXT;
  }

  /** Tells whether a format is one of two words whose letter case does not count. */
  public static boolean ignoresCase(CellFormat format) {
    return format instanceof BooleanFormat;
  }

  /** Returns the value that a sort key stands for. */
  public static String show(ColumnType type, byte[] key) {
    return switch (type) {
      case NUMBER -> NumberKeys.show(key);
      case DATE -> DateKeys.show(key);
      case TEXT -> new String(key, UTF_8);
    };
  }

  private static CellFormat dates(Order order) {
    return new DateFormat(order, DateFormat.USUAL_FIRST_YEAR);
  }

  /** Reads a name such as number:1,234.5$, in which the unit may also stand first. */
  private static @Nullable CellFormat amounts(String name) {
    for (NumberFormat digits : List.of(POINT, COMMA)) {
      String sample = digits.name().substring(NUMBER_PREFIX.length());
      String rest = name.substring(NUMBER_PREFIX.length());
      String unit = rest.replace(sample, "").strip();
      if ((rest.startsWith(sample) || rest.endsWith(sample))
          && (unit.equals(AmountFormat.NO_UNIT) || unit.matches("[^-+()\\d\\s]+"))) {
        return new AmountFormat(digits, unit);
      }
    }
    return null;
  }

  private static @Nullable CellFormat withFirstYear(String name) {
    for (Order order : Order.values()) {
      if (name.matches(order.typeName + ":[1-9]\\d{3}")) {
        return new DateFormat(order, Integer.parseInt(name.substring(name.length() - 4)));
      }
    }
    return null;
  }
}
