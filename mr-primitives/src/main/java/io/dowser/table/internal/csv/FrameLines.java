package io.dowser.table.internal.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.avro.internal.ResultFooter;
import io.dowser.avro.internal.TextFindings;
import io.dowser.avro.internal.TextLayout;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;

/**
 * Finds the lines of a frame among the rows: the heading again on each page, and the footer. A line
 * is judged by itself and by what follows it, so that splits change nothing. The reader that meets
 * the first line of either takes all of it, even past the end of its range.
 */
public final class FrameLines {
  private final TextFindings findings;
  private final Charset charset;
  private final List<String> heading;
  private final byte[] headingStart;
  private final int headingBytes;
  private long linesLeft;

  public FrameLines(TextLayout layout, TextFindings findings) {
    this.findings = findings;
    charset = layout.getConvertsCells() ? Windows1252.CHARSET : UTF_8;
    String text = layout.getHeading() == null ? "" : layout.getHeading();
    heading = trimmed(text);
    headingStart = (heading.isEmpty() ? "" : heading.get(0)).getBytes(charset);
    headingBytes = text.getBytes(charset).length;
  }

  /** Tells whether the next line is known to belong to the frame. */
  public boolean isOpen() {
    return linesLeft > 0;
  }

  /** Tells whether the scanner's record belongs to the frame. It leaves the buffer as it is. */
  public boolean takes(CsvScanner scanner) throws IOException {
    if (isOpen()) {
      linesLeft--;
      return true;
    }
    return (heading.size() > 1 && takesHeading(scanner)) || takesFooter(scanner);
  }

  private boolean takesHeading(CsvScanner scanner) throws IOException {
    int from = scanner.recordStart();
    int to = Math.min(from + headingStart.length, scanner.recordEnd());
    if (!Arrays.equals(scanner.buffer(), from, to, headingStart, 0, headingStart.length)) {
      return false;
    }
    List<String> ahead = trimmed(new String(scanner.ahead(2 * headingBytes + 2), charset));
    if (ahead.size() < heading.size() || !ahead.subList(0, heading.size()).equals(heading)) {
      return false;
    }
    linesLeft = heading.size() - 1L;
    findings.setHeadings(findings.getHeadings() + 1);
    return true;
  }

  private boolean takesFooter(CsvScanner scanner) throws IOException {
    int most = Footer.LONGEST + headingBytes;
    if (scanner.buffered() >= most) {
      return false;
    }
    byte[] rest = scanner.ahead(most);
    ResultFooter footer =
        rest.length == most
            ? null
            : Footer.parse(trimmed(new String(rest, charset)), !heading.isEmpty(), scanner.line());
    if (footer != null) {
      findings.setFooter(footer);
      linesLeft = Long.MAX_VALUE;
    }
    return footer != null;
  }

  private static List<String> trimmed(String text) {
    return text.lines().map(String::stripTrailing).toList();
  }
}
