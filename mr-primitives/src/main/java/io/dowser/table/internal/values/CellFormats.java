package io.dowser.table.internal.values;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.avro.ColumnType;
import java.util.List;
import java.util.stream.Stream;

/** The formats by name, and the way back from a sort key to a value. */
public final class CellFormats {
  public static final CellFormat TEXT = new TextFormat();

  private static final CellFormat NUMBER = new NumberFormat("number", true);

  /** The formats that inference tries. A column gets the first that all its cells fit. */
  public static final List<CellFormat> INFERRED =
      List.of(new NumberFormat("plain number", false), new IsoDateFormat());

  private CellFormats() {}

  /**
   * Returns the format with a name.
   *
   * @throws IllegalArgumentException if there is none, or if a date pattern is wrong
   */
  public static CellFormat named(String name) {
    if (name.startsWith(PatternDateFormat.PREFIX)) {
      return new PatternDateFormat(name.substring(PatternDateFormat.PREFIX.length()));
    }
    return Stream.concat(Stream.of(TEXT, NUMBER), INFERRED.stream())
        .filter(format -> format.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException("the types are number, date, date:PATTERN and text"));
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
