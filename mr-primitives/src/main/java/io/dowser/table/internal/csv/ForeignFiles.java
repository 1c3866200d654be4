package io.dowser.table.internal.csv;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.dowser.InputException;
import org.jspecify.annotations.Nullable;

/** Knows files that are often mistaken for tables, so that they are refused by name. */
final class ForeignFiles {
  private ForeignFiles() {}

  /**
   * Refuses a file that is not a table of text.
   *
   * @param first its first bytes, decompressed
   * @param text the same as UTF-8
   * @param declaredText whether the user said that it is text
   */
  static void refuse(String file, byte[] first, byte[] text, boolean declaredText) {
    String problem =
        problem(new String(first, ISO_8859_1), declaredText ? "" : new String(text, ISO_8859_1));
    if (problem != null) {
      throw new InputException(file + " is " + problem);
    }
  }

  /** One stray zero byte is a flaw of a cell, and no sign of another format. */
  private static boolean isBinary(String text) {
    return text.chars()
                .filter(c -> c < ' ' && c != Dialect.HIVE_DELIMITER && !Character.isWhitespace(c))
                .count()
            > Math.max(2, text.length() / 20)
        && text.indexOf('\0') >= 0;
  }

  private static @Nullable String problem(String magic, String text) {
    if (magic.startsWith("PK\3\4") || magic.startsWith("\u00D0\u00CF\u0011\u00E0")) {
      return "a workbook or a zip archive. Save the sheet as CSV, or unpack the archive.";
    }
    if (isBinary(text)) {
      return "neither text nor Parquet, ORC or Avro. If it is text, give --encoding or --input-format csv.";
    }
    if (text.startsWith("[ RECORD 1 ]", 1) || text.startsWith("*** 1. row ***", 24)) {
      return "a query result with a line for each field. Export it as CSV, or without \\x or \\G.";
    }
    String start = text.replace("\u00EF\u00BB\u00BF", "").replaceAll("\\s", "");
    if (start.startsWith("<?xml")) {
      return "XML, it seems. Convert it to CSV, or give --input-format csv if it is that.";
    }
    return null;
  }
}
