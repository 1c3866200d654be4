package io.dowser.table.internal.encode;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.avro.ColumnType;
import io.dowser.avro.internal.ColumnRequest;
import io.dowser.avro.internal.ColumnSurvey;
import io.dowser.avro.internal.ParseFault;
import io.dowser.avro.internal.ParseRequest;
import io.dowser.avro.internal.ShownCell;
import io.dowser.internal.Messages;
import io.dowser.kernel.ByteStrings;
import io.dowser.table.internal.csv.TextSniffer;
import io.dowser.table.internal.values.Cell;
import io.dowser.table.internal.values.CellFormat;
import io.dowser.table.internal.values.CellFormats;
import io.dowser.table.internal.values.KeyBuffer;
import io.dowser.table.internal.values.Spellings;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.CharsetDecoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Looks at the distinct cells of one column in one range: what they fit, and whether one is wrong.
 */
final class ColumnSurveyor {
  /** What the sort needs for a value besides its bytes. */
  private static final int VALUE_OVERHEAD = 32;

  private static final int LONGEST_SAMPLE = 256;

  /** After so many different stray cells the column is plainly text, and is looked at no more. */
  private static final int MOST_STRAYS = 100;

  private static final int LONGEST_SHOWN = 100;

  private final ColumnRequest column;
  private final @Nullable CellFormat declared;
  private final Cell cell;
  private final KeyBuffer key = new KeyBuffer();
  private final int sampleBytes;
  private final Set<String> tokens = new TreeSet<>();
  private final List<ByteBuffer> samples = new ArrayList<>();
  private final SplittableRandom random;
  private long fits = Spellings.ALL;
  private long fitting;
  private @Nullable ShownCell example;
  private long strays;
  private int differentStrays;
  private @Nullable ShownCell stray;
  private long bytesToSample;

  ColumnSurveyor(ParseRequest request, ColumnRequest column, int range) {
    this.column = column;
    this.declared = column.getFormat() == null ? null : CellFormats.named(column.getFormat());
    this.cell = new Cell(column, request.getNullValues());
    this.sampleBytes = request.getSampleBytes();
    this.random = new SplittableRandom(range);
    this.bytesToSample = random.nextLong(sampleBytes);
  }

  /**
   * Takes the cells of one block. Returns the fault of the first that is wrong, if any.
   *
   * @param charset that of the file, if it is text
   */
  @Nullable ParseFault add(ColumnCells block, @Nullable String charset) {
    ByteStrings cells = block.cells();
    sample(cells);
    int valid = validPrefix(cells);
    boolean isText = declared != null && declared.type() == ColumnType.TEXT;
    for (int code = 0; code < valid && !isText; code++) {
      if (differentStrays > MOST_STRAYS) {
        strays += block.counts()[code];
        continue;
      }
      cell.set(cells, code);
      if (cell.isNull() || isMissing()) {
        continue;
      }
      if (declared == null) {
        narrow(block, code);
      } else if (!cell.read(declared, key)) {
        return new ParseFault(block.firstLine(code), misfitMessage());
      }
    }
    if (valid == cells.size()) {
      return null;
    }
    String problem =
        charset == null
            ? "a string that is not valid UTF-8. Correct it, or leave the column out with --exclude."
            : TextSniffer.BAD_BYTES.formatted(charset);
    return new ParseFault(
        block.firstLine(valid),
        "column " + Messages.quoted(column.getName()) + " holds " + problem);
  }

  ColumnSurvey result() {
    return new ColumnSurvey(fits, fitting, example, strays, stray, List.copyOf(tokens), samples);
  }

  private boolean isMissing() {
    String token = cell.missingToken();
    if (token != null) {
      tokens.add(token);
    }
    return token != null;
  }

  /** Drops the spellings that the cell does not have, unless it has none of them. */
  private void narrow(ColumnCells block, int code) {
    long left = cell.spellings(fits, key);
    if (left == 0) {
      stray = stray == null ? show(block, code) : stray;
      strays += block.counts()[code];
      differentStrays++;
      return;
    }
    example = left == fits ? example : show(block, code);
    fits = left;
    fitting += block.counts()[code];
  }

  private ShownCell show(ColumnCells block, int code) {
    String text = cell.toString();
    return new ShownCell(
        block.firstLine(code), text.substring(0, Math.min(text.length(), LONGEST_SHOWN)));
  }

  private String misfitMessage() {
    List<CellFormat> others = Spellings.formats(cell.spellings(Spellings.ALL, key));
    return "%s in column %s does not fit its type, %s. Correct the cell, name it in --null-value, or change --column-type%s."
        .formatted(
            Messages.cell(cell.toString()),
            Messages.quoted(column.getName()),
            column.getFormat(),
            others.isEmpty()
                ? ""
                : " to "
                    + others.stream().map(CellFormat::name).collect(Collectors.joining(" or ")));
  }

  private void sample(ByteStrings cells) {
    for (int code = 0; code < cells.size(); code++) {
      bytesToSample -= cells.length(code) + VALUE_OVERHEAD;
      while (bytesToSample < 0) {
        byte[] sample =
            Arrays.copyOf(cells.get(code), Math.min(cells.length(code), LONGEST_SAMPLE));
        samples.add(ByteBuffer.wrap(sample));
        bytesToSample += 1 + random.nextLong(2L * sampleBytes);
      }
    }
  }

  /** Returns how many cells come before the first that is not UTF-8. */
  private static int validPrefix(ByteStrings cells) {
    byte[] data = cells.data();
    int any = 0;
    for (int at = 0; at < cells.bytes(); at++) {
      any |= data[at];
    }
    CharsetDecoder decoder = UTF_8.newDecoder();
    for (int code = 0; any < 0 && code < cells.size(); code++) {
      try {
        decoder.decode(ByteBuffer.wrap(data, cells.start(code), cells.length(code)));
      } catch (CharacterCodingException e) {
        return code;
      }
    }
    return cells.size();
  }
}
