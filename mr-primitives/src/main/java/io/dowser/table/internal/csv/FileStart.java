package io.dowser.table.internal.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;

/**
 * The first bytes of a file's text, from which its dialect is guessed.
 *
 * @param file the file's name, for messages
 * @param whole whether they are all of the text
 * @param counted whether a row count followed them, and was left out
 */
record FileStart(String file, byte[] bytes, boolean whole, boolean counted) {
  private static final int LEAST_BYTES = 1 << 16;
  private static final int LEAST_LINES = 16;
  private static final int JSON_START_BYTES = 512;

  /** A line this long is rare, and the driver's heap may be small. */
  private static final int ENOUGH_BYTES = 1 << 21;

  /** Reads enough for some rows. */
  static FileStart read(InputStream in, String file) throws IOException {
    byte[] bytes = in.readNBytes(LEAST_BYTES);
    int wanted = LEAST_BYTES;
    while (bytes.length == wanted && wants(bytes)) {
      wanted *= 2;
      byte[] more = Arrays.copyOf(bytes, wanted);
      bytes = Arrays.copyOf(more, bytes.length + in.readNBytes(more, bytes.length, bytes.length));
    }
    return new FileStart(file, bytes, bytes.length < wanted, false);
  }

  Sample sample(Dialect dialect) throws IOException {
    return Sample.of(this, dialect);
  }

  /** Tells whether the text begins as JSON objects do, or the file is named as JSON Lines. */
  boolean isJson(String fileName) {
    String start = new String(bytes, 0, Math.min(bytes.length, JSON_START_BYTES), UTF_8).strip();
    return (fileName.contains("json")
            && fileName.matches(".*\\.(jsonl|ndjson)(\\.(gz|bz2|zst|xz|deflate|snappy|lz4))?"))
        || ((start.startsWith("{") || start.startsWith("["))
            && start.matches("(?s)(\\[\\s*)?\\{\\s*[\"}].*|\\[\\s*]"));
  }

  /** Returns the text before a query tool's footer, which would only blur the guesses. */
  FileStart withoutFooter() {
    int first = Math.max(1, bytes.length - Footer.LONGEST);
    if (!whole || first > bytes.length) {
      return this;
    }
    // This spares most files the patterns, which take longer to compile than the file to read.
    String tail = new String(bytes, first - 1, bytes.length - first + 1, UTF_8);
    boolean likely = tail.contains("\n(") || tail.contains(" row") || tail.contains(" record");
    for (int at = first; likely && at < bytes.length; at++) {
      if (bytes[at - 1] == '\n' && bytes[at] <= '9') {
        List<String> rest = new String(bytes, at, bytes.length - at, UTF_8).lines().toList();
        if (Footer.parse(rest, false, 0) != null) {
          return new FileStart(file, Arrays.copyOf(bytes, at), true, true);
        }
      }
    }
    return this;
  }

  /**
   * Tells whether the text has two dashes in a row, a box's corner, or a character that draws
   * lines.
   */
  boolean mayHaveRuler() {
    String text = new String(bytes, UTF_8);
    return text.contains("--")
        || text.contains("+-")
        || text.contains("─")
        || text.contains("═")
        || text.contains("\n- -");
  }

  /** Returns the first lines that are whole, at most n. */
  List<String> lines(int most) {
    List<String> lines = new String(bytes, UTF_8).lines().limit(most + 1).toList();
    int count = Math.min(most, whole ? lines.size() : lines.size() - 1);
    return lines.subList(0, count);
  }

  boolean contains(char character) {
    for (byte value : bytes) {
      if (value == character) {
        return true;
      }
    }
    return false;
  }

  /** Tells whether a character stands only after another one. */
  boolean follows(char character, int other) {
    for (int at = 1; at < bytes.length; at++) {
      if (bytes[at] == character && bytes[at - 1] != other) {
        return false;
      }
    }
    return true;
  }

  private static boolean wants(byte[] bytes) {
    int lines = 0;
    for (int at = 0; at < bytes.length && lines < LEAST_LINES; at++) {
      lines += bytes[at] == '\n' || bytes[at] == '\r' ? 1 : 0;
    }
    return lines == 0
        ? bytes.length < CsvScanner.LONGEST_RECORD
        : lines < LEAST_LINES && bytes.length < ENOUGH_BYTES;
  }
}
