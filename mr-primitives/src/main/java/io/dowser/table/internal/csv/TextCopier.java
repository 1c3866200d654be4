package io.dowser.table.internal.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.avro.Target;
import io.dowser.avro.internal.TextLayout;
import io.dowser.internal.JsonWriter;
import io.dowser.table.internal.RowCopier;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Copies the records of delimited text or of JSON Lines, byte for byte. */
public final class TextCopier implements RowCopier {
  private static final int BUFFER_BYTES = 1 << 18;

  private final Configuration conf;
  private final Path source;
  private final TextLayout layout;
  private final int columns;
  private final CsvScanner scanner;

  /** Takes the scanner whose current record is the row, before that is unescaped. */
  public TextCopier(
      Configuration conf, Path source, TextLayout layout, int columns, CsvScanner scanner) {
    this.conf = conf;
    this.source = source;
    this.layout = layout;
    this.columns = columns;
    this.scanner = scanner;
  }

  /** The file begins with all that the source has above its rows. */
  @Override
  public Target create(Path file, @Nullable String addedColumn) throws IOException {
    byte[] head;
    try (InputStream raw = source.getFileSystem(conf).open(source);
        InputStream text = TextStreams.text(raw, layout, conf, source)) {
      head = text.readNBytes(Math.toIntExact(layout.getDataStart()));
    }
    Output out = new Output(file, addedColumn);
    int end = head.length;
    if (addedColumn != null && layout.getHeaderFields() > 0) {
      while (head[end - 1] == '\n' || head[end - 1] == '\r') {
        end--;
      }
      for (int unnamed = layout.getHeaderFields() - columns; unnamed > 0; unnamed--) {
        end = lastBefore(head, end, layout.getDelimiter());
      }
      out.append(head, 0, end);
      out.append(cell(addedColumn));
      out.append(head, end, head.length);
    } else {
      out.append(head, 0, end);
    }
    return out;
  }

  /** Begins a file that has nothing but records, which need not be rows. */
  public Target createBare(Path file) throws IOException {
    return new Output(file, null);
  }

  /** Returns a separator and a cell. A dialect that cannot protect a separator gets a blank. */
  private String cell(String text) {
    String delimiter = Character.toString(layout.getDelimiter());
    String escape = Character.toString(layout.getEscape());
    boolean escapes = layout.getEscape() != Dialect.NONE;
    String cell = text.replaceAll("[\r\n]", " ");
    cell = escapes ? cell.replace(escape, escape + escape) : cell;
    if (layout.getQuote() == Dialect.NONE) {
      String blank = delimiter.equals(" ") ? "_" : " ";
      return delimiter + cell.replace(delimiter, escapes ? escape + delimiter : blank);
    }
    String quote = Character.toString(layout.getQuote());
    return cell.contains(delimiter) || cell.contains(quote)
        ? delimiter + quote + cell.replace(quote, (escapes ? escape : quote) + quote) + quote
        : delimiter + cell;
  }

  private static int lastBefore(byte[] bytes, int end, int wanted) {
    int at = end - 1;
    while (bytes[at] != wanted) {
      at--;
    }
    return at;
  }

  private final class Output implements Target {
    private final OutputStream out;
    private final @Nullable String addedColumn;
    private final byte[] held = new byte[BUFFER_BYTES];
    private int size;

    Output(Path file, @Nullable String addedColumn) throws IOException {
      this.addedColumn = addedColumn;
      out =
          TextStreams.compress(file.getFileSystem(conf).create(file, false), layout, conf, source);
    }

    @Override
    public void write(String added) throws IOException {
      int from = scanner.recordStart();
      if (addedColumn != null) {
        from = layout.getJson() == null ? addCell(added) : addField(addedColumn, added);
      }
      append(scanner.buffer(), from, scanner.nextRecordStart());
    }

    @Override
    public void close() throws IOException {
      try (out) {
        send(held, 0, size);
      }
    }

    /** Writes the record up to its last column, and one more. Returns where the rest begins. */
    private int addCell(String value) throws IOException {
      int end =
          scanner.fields() > columns
              ? lastBefore(scanner.buffer(), scanner.start(columns), layout.getDelimiter())
              : scanner.recordEnd();
      append(scanner.buffer(), scanner.recordStart(), end);
      append(Character.toString(layout.getDelimiter()).repeat(scanner.padded()) + cell(value));
      return end;
    }

    /** Does the same for an object. */
    private int addField(String name, String value) throws IOException {
      byte[] line = scanner.buffer();
      int end = lastBefore(line, scanner.recordEnd(), '}');
      int last = end - 1;
      while (line[last] == ' ' || line[last] == '\t') {
        last--;
      }
      String object = new JsonWriter().begin().put(name, value).end().line().strip();
      append(line, scanner.recordStart(), end);
      append((line[last] == '{' ? "" : ",") + object.substring(1, object.length() - 1));
      return end;
    }

    void append(String text) throws IOException {
      byte[] bytes = text.getBytes(layout.getConvertsCells() ? Windows1252.CHARSET : UTF_8);
      append(bytes, 0, bytes.length);
    }

    /** Takes whole characters. */
    void append(byte[] bytes, int from, int to) throws IOException {
      if (to - from > held.length - size) {
        send(held, 0, size);
        size = 0;
      }
      if (to - from > held.length) {
        send(bytes, from, to - from);
      } else {
        System.arraycopy(bytes, from, held, size, to - from);
        size += to - from;
      }
    }

    /** Text that was scanned as UTF-8 goes back to its own character set. */
    private void send(byte[] bytes, int from, int length) throws IOException {
      if (layout.getConvertsCells() || layout.getCharset().equals(UTF_8.name())) {
        out.write(bytes, from, length);
      } else {
        out.write(new String(bytes, from, length, UTF_8).getBytes(layout.getCharset()));
      }
    }
  }
}
