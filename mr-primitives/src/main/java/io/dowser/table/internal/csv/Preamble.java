package io.dowser.table.internal.csv;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.dowser.InputException;
import io.dowser.avro.internal.TextLayout;
import io.dowser.table.internal.csv.TextOptions.Style;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What has been passed at the top of a file, in lines and in the bytes that readers will scan. */
final class Preamble {
  /** The line with which Excel is told the separator, after a byte-order mark. Both may lack. */
  private static final Pattern OPENING =
      Pattern.compile("(\u00EF\u00BB\u00BF)*(\"?(?i:sep)=([\\x01-\\x7F&&[^\r\n]])\"?\\3*[\r\n])?");

  private static final int PEEK_BYTES = 512;

  private final String file;
  private final TextLayout layout;
  private long offset;
  private long lines;
  private long widening;

  Preamble(String file, TextLayout layout) {
    this.file = file;
    this.layout = layout;
  }

  long offset() {
    return offset;
  }

  long lines() {
    return lines;
  }

  /** Returns the bytes that the header has more as UTF-8 than in what readers scan. */
  long widening() {
    return widening;
  }

  void noteHeader(byte[] header) {
    for (byte value : header) {
      widening += isAdded(value) ? 1 : 0;
    }
  }

  /** Passes what stands before the table for certain. Returns the separator, if that is known. */
  @Nullable Integer passOpening(InputStream in, TextOptions options) throws IOException {
    Matcher opening = OPENING.matcher(new String(peek(in), ISO_8859_1));
    String stated = opening.lookingAt() ? opening.group(3) : null;
    offset = opening.group(1) == null ? 0 : opening.end(1);
    in.skipNBytes(offset);
    skipLines(
        in, Math.max(stated == null ? 0 : 1, Objects.requireNonNullElse(options.skipRows(), 0)));
    if (options.delimiter() != null) {
      return options.delimiter();
    }
    if (options.style() == Style.HIVE || options.style() == Style.TPCH) {
      return options.style() == Style.HIVE ? Dialect.HIVE_DELIMITER : (int) '|';
    }
    return stated == null ? null : Integer.valueOf(stated.charAt(0));
  }

  void skipLines(InputStream in, long count) throws IOException {
    long last = lines + count;
    for (int value; lines < last && (value = in.read()) >= 0; ) {
      offset += isAdded((byte) value) ? 0 : 1;
      in.mark(1);
      boolean endsLine = value == '\n' || (value == '\r' && in.read() != '\n');
      in.reset();
      lines += endsLine ? 1 : 0;
    }
  }

  /** Tells whether a byte of the text as UTF-8 has none to match it in what readers scan. */
  private boolean isAdded(byte value) {
    return layout.getConvertsCells() && TextStreams.isContinuation(value);
  }

  /** Makes the error for a line that counts from here. */
  InputException fault(long line, String message) {
    return new InputException(file + ", line " + (lines + line + 1) + ": " + message);
  }

  static byte[] peek(InputStream in) throws IOException {
    in.mark(PEEK_BYTES);
    byte[] first = in.readNBytes(PEEK_BYTES);
    in.reset();
    return first;
  }
}
