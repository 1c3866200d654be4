package io.dowser.cli;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/**
 * Standard output, of which a reader such as head may want only the beginning. That is no error.
 */
final class UntilClosed extends FilterOutputStream {
  private boolean closed;

  UntilClosed(OutputStream out) {
    super(out);
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    try {
      if (!closed) {
        out.write(bytes, offset, length);
      }
    } catch (IOException e) {
      closed = "Broken pipe".equals(e.getMessage());
      if (!closed) {
        throw e;
      }
    }
  }
}
