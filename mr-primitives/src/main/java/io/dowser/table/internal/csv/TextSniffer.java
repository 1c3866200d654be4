package io.dowser.table.internal.csv;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.InputException;
import io.dowser.avro.internal.Compression;
import io.dowser.avro.internal.FileKind;
import io.dowser.avro.internal.TextLayout;
import io.dowser.internal.Messages;
import io.dowser.table.internal.Damage;
import io.dowser.table.internal.csv.Sample.Row;
import io.dowser.table.internal.csv.TextOptions.Style;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Works out from its first rows how a text file is written. */
public final class TextSniffer {
  /** How to mend text that is not in the character set in which it was read. */
  public static final String BAD_BYTES =
      "bytes that are not valid %s. Name the file's character set with --encoding, as in --encoding windows-1252.";

  /** The line with which Excel is told the separator, after a byte-order mark. Both may lack. */
  private static final Pattern OPENING =
      Pattern.compile("(\u00EF\u00BB\u00BF)*(\"?(?i:sep)=([\\x01-\\x7F&&[^\r\n]])\"?\\3*[\r\n])?");

  private static final int PEEK_BYTES = 512;

  /** In so narrow a table, a row of nulls is likelier than a spreadsheet's empty row. */
  private static final int MOST_FIELDS_OF_BARE_ROW = 2;

  private final String file;
  private final TextOptions options;
  private final TextLayout layout = new TextLayout();
  private final List<String> guesses = new ArrayList<>();
  private final List<String> notices = new ArrayList<>();
  private long offset;
  private long lines;

  private TextSniffer(String file, TextOptions options) {
    this.file = file;
    this.options = options;
  }

  /**
   * Reads the start of a file, and closes the stream.
   *
   * @param file the file's name, for messages
   * @param usual the separator of the files before this one
   * @return nothing if the file has no text
   */
  public static Optional<TextFile> sniff(
      InputStream raw,
      Configuration conf,
      Path path,
      String file,
      TextOptions options,
      @Nullable Integer usual)
      throws IOException {
    TextSniffer sniffer = new TextSniffer(file, options);
    InputStream stored = new BufferedInputStream(raw);
    Compression compression = TextStreams.compression(peek(stored), path);
    sniffer.layout.setCompression(compression);
    try (InputStream in =
        new BufferedInputStream(TextStreams.decompress(stored, compression, conf, path))) {
      return sniffer.read(sniffer.decode(in), path, usual);
    } catch (IOException e) {
      if (compression == Compression.NONE) {
        throw e;
      }
      throw new InputException(file + " " + Damage.of(FileKind.TEXT, e), e);
    }
  }

  private InputStream decode(InputStream in) throws IOException {
    byte[] first = peek(in);
    Charset charset = TextStreams.charset(first, options.charset());
    layout.setCharset(charset.name());
    guess("--encoding", charset.name(), !charset.equals(UTF_8), options.charset());
    InputStream text = new BufferedInputStream(TextStreams.toUtf8(in, charset));
    ForeignFiles.refuse(file, first, peek(text), options.style() != null);
    return text;
  }

  private Optional<TextFile> read(InputStream in, Path path, @Nullable Integer usual)
      throws IOException {
    Integer delimiter = passOpening(in);
    Head head = Head.read(in, file);
    Reading reading = Reading.best(head, options, delimiter, usual);
    Style style = style(reading, path);
    if (style == Style.TPCH && options.style() == null) {
      reading =
          new Reading(
              head.sample(
                  new Dialect(
                      '|',
                      Objects.requireNonNullElse(options.quote(), Dialect.NONE),
                      reading.dialect().escape())),
              0,
              1);
    }
    boolean headed = style == Style.CSV && !options.noHeader();
    Dialect dialect = reading.dialect();
    layout.setDelimiter(dialect.delimiter());
    layout.setQuote(dialect.quote());
    layout.setEscape(dialect.escape());
    layout.setHiveNulls(style == Style.HIVE);

    long firstLine = lines;
    long titleLines =
        reading.first() == 0 ? 0 : reading.sample().rows().get(reading.first()).line();
    InputStream again =
        new BufferedInputStream(
            new SequenceInputStream(new ByteArrayInputStream(head.bytes()), in));
    skipLines(again, titleLines);
    CsvScanner scanner = new CsvScanner(again, dialect, offset, 1 << 13);
    List<String> top = topRow(scanner, headed);
    if (top.isEmpty()) {
      return Optional.empty();
    }
    layout.setDataStart(headed ? scanner.offset() : offset);
    long linesBeforeData = lines + (headed ? scanner.lines() : 0);
    List<Row> data = reading.sample().from(reading.first() + (headed ? 1 : 0));
    if (!head.whole() && !options.skipsBadRows()) {
      readOn(scanner, data.size() + 1);
    }
    int fields = countColumns(top, data, headed, style);
    layout.setKeepsBareRows(
        options.keepsBareRows() || style != Style.CSV || fields <= MOST_FIELDS_OF_BARE_ROW);

    if (style == Style.CSV) {
      guess(
          "--delimiter",
          Dialect.show(dialect.delimiter()),
          dialect.delimiter() != ',',
          options.delimiter());
      guess("--quote", "none", dialect.quote() == Dialect.NONE, options.quote());
    }
    guess(
        "--input-format",
        style == Style.HIVE ? "hive" : "tpch",
        style != Style.CSV,
        options.style());
    guess(
        "--escape",
        Dialect.show(dialect.escape()),
        dialect.escape() != Dialect.NONE,
        options.escape());
    guess("--skip-rows", Long.toString(lines), titleLines > 0, options.skipRows());
    if (!guesses.isEmpty()) {
      notices.add(
          0, "read as with " + String.join(" ", guesses) + ". Give other values if that is wrong.");
    }
    if (headed && !reading.sample().rows().isEmpty()) {
      notices.addAll(Doubts.of(reading, options, firstLine + 1));
    }
    return Optional.of(
        new TextFile(
            layout, headed ? top.subList(0, fields) : List.of(), fields, linesBeforeData, notices));
  }

  /** Passes what stands before the table for certain. Returns the separator, if that is known. */
  private @Nullable Integer passOpening(InputStream in) throws IOException {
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

  private Style style(Reading reading, Path path) {
    if (options.style() != null) {
      return options.style();
    }
    if (reading.dialect().delimiter() == Dialect.HIVE_DELIMITER) {
      return Style.HIVE;
    }
    List<Row> rows = reading.sample().rows();
    boolean barAfterEach =
        reading.dialect().delimiter() == '|'
            && reading.first() == 0
            && !rows.isEmpty()
            && rows.stream()
                .allMatch(
                    row ->
                        row.width() > 1 && row.endsBy(row.width() - 1) && !row.cell(0).isEmpty());
    // Each table of TPC-H begins with a key, and no header does.
    return barAfterEach
            && (path.getName().contains(".tbl")
                || rows.stream().allMatch(row -> row.cell(0).matches("[0-9]+")))
        ? Style.TPCH
        : Style.CSV;
  }

  /** Returns the cells of the first record that has any, or none at the end of the file. */
  private List<String> topRow(CsvScanner scanner, boolean headed) throws IOException {
    List<String> cells = new ArrayList<>();
    while (cells.isEmpty() && next(scanner)) {
      if (headed && !scanner.isUtf8()) {
        throw fault(scanner.line(), "the header holds " + BAD_BYTES.formatted(layout.getCharset()));
      }
      boolean counts = !scanner.isBare() || (!headed && scanner.fields() > 1);
      for (int field = 0; counts && field < scanner.fields(); field++) {
        cells.add(scanner.text(field));
      }
    }
    return cells;
  }

  /** Reads past the sample, so that a quote left open in it is refused before any job starts. */
  private void readOn(CsvScanner scanner, int records) throws IOException {
    for (int left = records; left > 0 && next(scanner); ) {
      left -= scanner.isBare() ? 0 : 1;
    }
  }

  /** Returns how many fields are columns. Those after them are empty, and have no name. */
  private int countColumns(List<String> top, List<Row> data, boolean headed, Style style) {
    int width = data.isEmpty() ? top.size() : Sample.usualWidth(data);
    int fields = headed ? top.size() : width;
    int least =
        options.names() > 0
            ? options.names()
            : headed ? 1 : style == Style.TPCH ? width - 1 : width;
    while (fields > Math.max(1, least)
        && (!headed || top.get(fields - 1).isBlank())
        && endBy(data, width, fields - 1)) {
      fields--;
    }
    layout.setPadding(width > fields && endBy(data, width, fields) ? width - fields : 0);
    if (style == Style.CSV && (layout.getPadding() > 0 || (headed && fields < top.size()))) {
      notices.add(
          "lines end with a separator, and the table has %s. If an unnamed one follows, name them all with --names."
              .formatted(Messages.count(fields, "column")));
    }
    return fields;
  }

  private static boolean endBy(List<Row> rows, int width, int field) {
    return rows.stream().allMatch(row -> row.width() != width || row.endsBy(field));
  }

  private void guess(String option, String value, boolean unusual, @Nullable Object given) {
    if (unusual && given == null) {
      guesses.add(option + " " + value);
    }
  }

  private void skipLines(InputStream in, long count) throws IOException {
    long last = lines + count;
    for (int value; lines < last && (value = in.read()) >= 0; offset++) {
      in.mark(1);
      boolean endsLine = value == '\n' || (value == '\r' && in.read() != '\n');
      in.reset();
      lines += endsLine ? 1 : 0;
    }
  }

  private boolean next(CsvScanner scanner) throws IOException {
    try {
      return scanner.next();
    } catch (CsvFault fault) {
      throw fault(fault.line(), String.valueOf(fault.getMessage()));
    }
  }

  private InputException fault(long line, String message) {
    return new InputException(file + ", line " + (lines + line + 1) + ": " + message);
  }

  private static byte[] peek(InputStream in) throws IOException {
    in.mark(PEEK_BYTES);
    byte[] first = in.readNBytes(PEEK_BYTES);
    in.reset();
    return first;
  }
}
