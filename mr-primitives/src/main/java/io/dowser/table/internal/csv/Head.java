package io.dowser.table.internal.csv;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/**
 * The first bytes of a file's text, from which its dialect is guessed.
 *
 * @param file the file's name, for messages
 * @param whole whether they are all of the text
 */
record Head(String file, byte[] bytes, boolean whole) {
  private static final int LEAST_BYTES = 1 << 16;
  private static final int LEAST_LINES = 16;

  /** A line this long is rare, and the driver's heap may be small. */
  private static final int ENOUGH_BYTES = 1 << 21;

  /** Reads enough for some rows. */
  static Head read(InputStream in, String file) throws IOException {
    byte[] bytes = in.readNBytes(LEAST_BYTES);
    int wanted = LEAST_BYTES;
    while (bytes.length == wanted && wants(bytes)) {
      wanted *= 2;
      byte[] more = Arrays.copyOf(bytes, wanted);
      bytes = Arrays.copyOf(more, bytes.length + in.readNBytes(more, bytes.length, bytes.length));
    }
    return new Head(file, bytes, bytes.length < wanted);
  }

  Sample sample(Dialect dialect) throws IOException {
    return Sample.of(bytes, whole, dialect);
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
