package io.dowser.table.internal.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CodingErrorAction;

/**
 * Text of another character set, as UTF-8. Bytes that mean nothing there become a byte that UTF-8
 * never has, so that the reader refuses them on their own line.
 */
final class Utf8Stream extends InputStream {
  private static final String LONE_SURROGATE = String.valueOf(Character.MIN_LOW_SURROGATE);
  static final byte NEVER_UTF_8 = (byte) 0xFF;

  private final Reader reader;
  private final CharsetEncoder encoder = UTF_8.newEncoder();
  private final CharBuffer chars = CharBuffer.allocate(1 << 13);
  private final ByteBuffer bytes = ByteBuffer.allocate(3 << 13).flip();

  Utf8Stream(InputStream in, Charset charset) {
    reader =
        new InputStreamReader(
            in,
            charset
                .newDecoder()
                .onMalformedInput(CodingErrorAction.REPLACE)
                .onUnmappableCharacter(CodingErrorAction.REPLACE)
                .replaceWith(LONE_SURROGATE));
  }

  @Override
  public int read() throws IOException {
    return fill() ? bytes.get() & 0xFF : -1;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    if (length > 0 && !fill()) {
      return -1;
    }
    int count = Math.min(length, bytes.remaining());
    bytes.get(target, offset, count);
    return count;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }

  private boolean fill() throws IOException {
    boolean ended = false;
    while (!bytes.hasRemaining() && !ended) {
      ended = reader.read(chars) < 0;
      chars.flip();
      bytes.clear();
      while (encoder.reset().encode(chars, bytes, ended).isError()) {
        chars.get();
        bytes.put(NEVER_UTF_8);
      }
      chars.compact();
      bytes.flip();
    }
    return bytes.hasRemaining();
  }
}
