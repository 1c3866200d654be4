package io.dowser.table.internal.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The first record of a CSV file.
 *
 * @param names the fields, as they were typed
 * @param end the offset at which the data begins
 * @param lines the lines before the data
 */
public record CsvHeader(List<String> names, long end, long lines) {
  private static final byte[] BYTE_ORDER_MARK = {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF};

  /**
   * Reads the header.
   *
   * @param file the file's name, for messages
   * @return nothing if the file has no text at all
   */
  public static Optional<CsvHeader> read(InputStream stream, String file) throws IOException {
    PushbackInputStream in = new PushbackInputStream(stream, BYTE_ORDER_MARK.length);
    byte[] first = in.readNBytes(BYTE_ORDER_MARK.length);
    boolean marked = Arrays.equals(first, BYTE_ORDER_MARK);
    if (!marked) {
      in.unread(first);
    }
    CsvScanner scanner = new CsvScanner(in, marked ? first.length : 0, 1 << 13);
    try {
      do {
        if (!scanner.next()) {
          return Optional.empty();
        }
      } while (scanner.isBlank());
      List<String> names = new ArrayList<>();
      for (int field = 0; field < scanner.fields(); field++) {
        int length = scanner.end(field) - scanner.start(field);
        ByteBuffer name = ByteBuffer.wrap(scanner.buffer(), scanner.start(field), length);
        names.add(UTF_8.newDecoder().decode(name).toString());
      }
      return Optional.of(new CsvHeader(names, scanner.offset(), scanner.lines()));
    } catch (CsvFault fault) {
      throw new InputException(file + ", line " + (fault.line() + 1) + ": " + fault.getMessage());
    } catch (CharacterCodingException e) {
      throw new InputException(
          file
              + ", line "
              + (scanner.line() + 1)
              + ": the header is not valid UTF-8. Save the file as UTF-8 text.",
          e);
    }
  }
}
