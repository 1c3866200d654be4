package io.dowser.table.internal.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;

/**
 * The code page in which Excel saves. Each byte is one character, so such a file is split and
 * scanned as it is, and only its cells are converted.
 */
public final class Windows1252 {
  public static final String NAME = "windows-1252";

  static final Charset CHARSET = Charset.forName(NAME);

  /** Each byte from 128 up as UTF-8. The five that mean nothing become a byte that UTF-8 lacks. */
  private static final byte[][] HIGH = new byte[128][];

  static {
    for (int value = 0; value < HIGH.length; value++) {
      String character = new String(new byte[] {(byte) (128 + value)}, CHARSET);
      HIGH[value] =
          character.equals("\uFFFD")
              ? new byte[] {Utf8Stream.NEVER_UTF_8}
              : character.getBytes(UTF_8);
    }
  }

  private Windows1252() {}

  public static byte[] toUtf8(byte[] text, int from, int to) {
    int length = 0;
    for (int at = from; at < to; at++) {
      length += text[at] >= 0 ? 1 : HIGH[text[at] + 128].length;
    }
    byte[] converted = new byte[length];
    for (int at = from, next = 0; at < to; at++) {
      if (text[at] >= 0) {
        converted[next++] = text[at];
      } else {
        for (byte value : HIGH[text[at] + 128]) {
          converted[next++] = value;
        }
      }
    }
    return converted;
  }

  /** Tells whether each byte is a character. */
  public static boolean isValid(byte[] text, int from, int to) {
    for (int at = from; at < to; at++) {
      if (text[at] < 0 && HIGH[text[at] + 128][0] == Utf8Stream.NEVER_UTF_8) {
        return false;
      }
    }
    return true;
  }
}
