package io.dowser.table.internal.encode;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.avro.ColumnType;
import io.dowser.avro.internal.ColumnRequest;
import io.dowser.avro.internal.ColumnSurvey;
import io.dowser.avro.internal.ParseRequest;
import io.dowser.internal.Messages;
import io.dowser.kernel.ByteStrings;
import io.dowser.table.internal.values.Cell;
import io.dowser.table.internal.values.CellFormat;
import io.dowser.table.internal.values.CellFormats;
import io.dowser.table.internal.values.KeyBuffer;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.CharsetDecoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Looks at the distinct cells of one column in one range: what they fit, and whether one is wrong.
 */
final class ColumnSurveyor {
  /** A cell that stops the run. */
  record Misfit(int code, String message) {}

  /** What the sort needs for a value besides its bytes. */
  private static final int VALUE_OVERHEAD = 32;

  private static final int LONGEST_SAMPLE = 256;

  private final ColumnRequest column;
  private final @Nullable CellFormat declared;
  private final Cell cell;
  private final KeyBuffer key = new KeyBuffer();
  private final int sampleBytes;
  private final Set<String> tokens = new TreeSet<>();
  private final List<ByteBuffer> samples = new ArrayList<>();
  private final SplittableRandom random;
  private long fits = (1L << CellFormats.INFERRED.size()) - 1;
  private boolean hasValue;
  private long bytesToSample;

  ColumnSurveyor(ParseRequest request, ColumnRequest column, int range) {
    this.column = column;
    this.declared = column.getFormat() == null ? null : CellFormats.named(column.getFormat());
    this.cell = new Cell(column, request.getNullValues());
    this.sampleBytes = request.getSampleBytes();
    this.random = new SplittableRandom(range);
    this.bytesToSample = random.nextLong(sampleBytes);
  }

  /** Takes the cells of one block. Returns the first that is wrong, if any. */
  Optional<Misfit> add(ByteStrings cells) {
    sample(cells);
    int valid = validPrefix(cells);
    for (int code = 0; code < valid && !isText(); code++) {
      cell.set(cells, code);
      if (!cell.isNull() && !fitsOrIsMissing()) {
        return Optional.of(new Misfit(code, misfitMessage()));
      }
    }
    if (valid < cells.size()) {
      return Optional.of(
          new Misfit(
              valid,
              "column %s holds bytes that are not valid UTF-8. Save the file as UTF-8 text."
                  .formatted(Messages.quoted(column.getName()))));
    }
    return Optional.empty();
  }

  ColumnSurvey result() {
    return new ColumnSurvey(fits, hasValue, List.copyOf(tokens), samples);
  }

  private boolean isText() {
    return declared == null ? fits == 0 : declared.type() == ColumnType.TEXT;
  }

  private boolean fitsOrIsMissing() {
    String token = cell.missingToken();
    if (token != null) {
      tokens.add(token);
      return true;
    }
    hasValue = true;
    if (declared != null) {
      return cell.read(declared, key);
    }
    for (long left = fits; left != 0; left &= left - 1) {
      if (!cell.read(CellFormats.INFERRED.get(Long.numberOfTrailingZeros(left)), key)) {
        fits &= ~Long.lowestOneBit(left);
      }
    }
    return true;
  }

  private String misfitMessage() {
    return "%s in column %s does not fit its type, %s. Correct the cell, name it in --null-value, or change --column-type."
        .formatted(
            Messages.cell(cell.toString()), Messages.quoted(column.getName()), column.getFormat());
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
