package io.dowser.table.internal.csv;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.avro.internal.TextLayout;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Chooses the character set in which a file is read first. */
final class CharsetGuess {
  private static final int HEAD_BYTES = 1 << 16;

  private CharsetGuess() {}

  /**
   * Looks at the start of a stream that supports marks, and notes its choice in the layout. Between
   * UTF-8 and windows-1252 it stays open, since only the whole file can settle it.
   *
   * @param given the character set that the user named
   */
  static Charset choose(InputStream in, byte[] first, @Nullable Charset given, TextLayout layout)
      throws IOException {
    Charset charset = TextStreams.charset(first, given);
    boolean marked = new String(first, ISO_8859_1).startsWith("\u00EF\u00BB\u00BF");
    if (given == null && !marked && charset.equals(UTF_8)) {
      in.mark(HEAD_BYTES);
      byte[] head = in.readNBytes(HEAD_BYTES);
      in.reset();
      int end = head.length;
      while (head.length == HEAD_BYTES && end > 0 && head[end - 1] < 0) {
        end--;
      }
      layout.setCharsetOpen(isAscii(head) || !CharsetSigns.rulesOut(head, end));
      if (layout.getCharsetOpen() && !TextStreams.isUtf8(head, 0, end)) {
        charset = Windows1252.CHARSET;
      }
    }
    layout.setCharset(charset.name());
    layout.setConvertsCells(charset.name().equals(Windows1252.NAME));
    return charset;
  }

  private static boolean isAscii(byte[] text) {
    int any = 0;
    for (byte value : text) {
      any |= value;
    }
    return any >= 0;
  }
}
