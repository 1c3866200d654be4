package io.dowser.table.internal.csv;

import io.dowser.avro.internal.TextLayout;

/**
 * The ASCII characters that give a text file its structure.
 *
 * @param quote what stands around a field, or {@link #NONE}
 * @param escape what protects a separator, a quote, a line end or itself, or {@link #NONE}
 */
public record Dialect(int delimiter, int quote, int escape) {
  /** No byte has this value. */
  public static final int NONE = 256;

  public static final int HIVE_DELIMITER = 1;

  public static final Dialect RFC_4180 = new Dialect(',', '"', NONE);

  /** Makes a record of each line. Its separator is one that text does not have. */
  public static final Dialect LINES = new Dialect(0x1E, NONE, NONE);

  public static Dialect of(TextLayout layout) {
    return layout.getRuler() != null || layout.getJson() != null
        ? LINES
        : new Dialect(layout.getDelimiter(), layout.getQuote(), layout.getEscape());
  }

  /** Returns a character as the value of an option is typed in a shell. */
  public static String show(int character) {
    return switch (character) {
      case NONE -> "none";
      case '\t' -> "tab";
      case ' ' -> "space";
      case '\'' -> "\"'\"";
      default -> character < ' ' ? "'\\x%02x'".formatted(character) : "'" + (char) character + "'";
    };
  }
}
