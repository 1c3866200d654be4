package io.dowser.table.internal.csv;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** A stream whose next bytes can be seen before they are read. It buffers nothing else. */
final class Lookahead {
  private final InputStream in;
  private byte[] seen = {};

  Lookahead(InputStream in) {
    this.in = in;
  }

  /** Returns the next bytes, and fewer only at the end of the stream. */
  byte[] peek(int count) throws IOException {
    int held = seen.length;
    if (held < count) {
      byte[] more = Arrays.copyOf(seen, count);
      seen = Arrays.copyOf(more, held + in.readNBytes(more, held, count - held));
    }
    return Arrays.copyOf(seen, Math.min(count, seen.length));
  }

  /**
   * Reads the given number of bytes, and fewer only at the end of the stream. Returns their number.
   */
  int read(byte[] target, int offset, int count) throws IOException {
    int held = Math.min(count, seen.length);
    System.arraycopy(seen, 0, target, offset, held);
    seen = Arrays.copyOfRange(seen, held, seen.length);
    return held + in.readNBytes(target, offset + held, count - held);
  }
}
