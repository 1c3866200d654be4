package io.dowser.table.internal.typed;

import static java.util.Objects.requireNonNull;

import io.dowser.avro.internal.ValueType;
import io.dowser.kernel.internal.Bytes;
import io.dowser.kernel.internal.Numbers;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.LongUnaryOperator;
import org.apache.parquet.CorruptDeltaByteArrays;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.ValuesType;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.column.values.RequiresPreviousReader;
import org.apache.parquet.column.values.ValuesReader;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/**
 * Turns the pages of one Parquet column, which is in no list, into cells. Where the file has a
 * dictionary, each of its values is decoded once, and the rows keep their ids.
 */
final class ParquetColumn {
  /** Gives the definition levels of the next rows. A row has a value at the highest one. */
  @FunctionalInterface
  private interface Levels {
    void read(int[] target, int count) throws IOException;
  }

  private final ColumnDescriptor column;
  private final ParquetDecoding decoding;
  private final CellBatch target;

  private final String writer;
  private final int[] levels;
  private final int[] rowIds;

  private @Nullable PageReader pages;
  private @Nullable DictionaryPage dictionary;

  /** The version of the target's list in which it is the dictionary. */
  private long dictionaryVersion;

  /** The null that follows the dictionary in that list once a row has needed it, or -1. */
  private int nullEntry;

  private byte[] page = {};
  private int rowsLeft;
  private Levels levelSource = (none, count) -> {};
  private @Nullable PackedRuns ids;
  private @Nullable ParquetValues values;

  /** Takes the name of the program that wrote the file. */
  ParquetColumn(
      ColumnDescriptor column,
      ParquetDecoding decoding,
      CellBatch target,
      int rows,
      String writer) {
    this.column = column;
    this.decoding = decoding;
    this.target = target;
    target.storeAs(decoding.number());
    this.writer = writer;
    this.levels = new int[rows];
    this.rowIds = new int[rows];
  }

  void begin(PageReadStore group) throws IOException {
    if (decoding.type() == ValueType.NULL) {
      rowsLeft = Integer.MAX_VALUE;
      return;
    }
    pages = group.getPageReader(column);
    DictionaryPage stored = pages.readDictionaryPage();
    dictionary = stored == null ? null : stored.copy();
    dictionaryVersion = -1;
    rowsLeft = 0;
    values = null;
  }

  /** Returns how many rows can be read next. There must be one more in the row group. */
  int rowsLeftInPage() throws IOException {
    while (rowsLeft <= 0) {
      DataPage next = requireNonNull(pages).readPage();
      if (next == null) {
        throw new EOFException("a column has fewer rows than its row group");
      }
      rowsLeft = next.getValueCount();
      if (rowsLeft > 0 && next instanceof DataPageV2 second) {
        open(second);
      } else if (rowsLeft > 0) {
        open((DataPageV1) next);
      }
    }
    return rowsLeft;
  }

  void read(int rows) throws IOException {
    if (decoding.type() == ValueType.NULL) {
      target.fill(null, rows);
      return;
    }
    rowsLeft -= rows;
    int highest = column.getMaxDefinitionLevel();
    int present = rows;
    if (highest > 0) {
      levelSource.read(levels, rows);
      present = count(levels, rows, highest);
    }
    if (ids != null) {
      readIds(ids, present);
    } else {
      readValues(requireNonNull(values), present);
    }
    target.setIds(ids != null || present < rows ? rowIds : null);
    if (present < rows) {
      spread(present, rows, highest);
    }
  }

  private static int count(int[] levels, int rows, int wanted) {
    int count = 0;
    for (int row = 0; row < rows; row++) {
      count += levels[row] == wanted ? 1 : 0;
    }
    return count;
  }

  private void readIds(PackedRuns source, int count) throws IOException {
    source.read(rowIds, count);
    int last = requireNonNull(dictionary).getDictionarySize() - 1;
    int wrong = 0;
    for (int i = 0; i < count; i++) {
      wrong |= rowIds[i] | (last - rowIds[i]);
    }
    if (wrong < 0) {
      throw new IOException("a page names a value that its dictionary lacks");
    }
  }

  private void readValues(ParquetValues source, int count) throws IOException {
    target.clear();
    nullEntry = -1;
    source.read(target, count, decoding);
    LongUnaryOperator calendar = decoding.calendar();
    for (int entry = 0; calendar != null && entry < count; entry++) {
      target.bits()[entry] = calendar.applyAsLong(target.bits()[entry]);
    }
  }

  /** Moves the values that are present to their rows, and makes the other rows null. */
  private void spread(int present, int rows, int highest) {
    if (nullEntry < 0) {
      nullEntry = target.addNull();
      dictionaryVersion = ids == null ? -1 : target.version();
    }
    int left = present;
    for (int row = rows - 1; row >= 0; row--) {
      rowIds[row] = levels[row] != highest ? nullEntry : ids == null ? --left : rowIds[--left];
    }
  }

  private void open(DataPageV1 data) throws IOException {
    int end = load(data.getBytes(), 0);
    int start = 0;
    if (column.getMaxDefinitionLevel() > 0 && data.getDlEncoding() == Encoding.RLE) {
      start = Integer.BYTES + Bytes.intAt(page, 0);
      levelSource = levelRuns(Integer.BYTES, start)::read;
    } else if (column.getMaxDefinitionLevel() > 0) {
      ValuesReader old = data.getDlEncoding().getValuesReader(column, ValuesType.DEFINITION_LEVEL);
      ByteBufferInputStream in = stream(0, end);
      old.initFromPage(rowsLeft, in);
      start = end - in.available();
      levelSource =
          (next, count) -> {
            for (int row = 0; row < count; row++) {
              next[row] = old.readInteger();
            }
          };
    }
    openValues(data.getValueEncoding(), start, end);
  }

  private void open(DataPageV2 data) throws IOException {
    int start = load(data.getDefinitionLevels(), 0);
    int end = load(data.getData(), start);
    levelSource = levelRuns(0, start)::read;
    openValues(data.getDataEncoding(), start, end);
  }

  private PackedRuns levelRuns(int start, int end) throws IOException {
    int width = Integer.SIZE - Integer.numberOfLeadingZeros(column.getMaxDefinitionLevel());
    return new PackedRuns(page, start, end, width);
  }

  private void openValues(Encoding encoding, int start, int end) throws IOException {
    PrimitiveTypeName type = column.getPrimitiveType().getPrimitiveTypeName();
    ids = null;
    if (start > end) {
      throw new EOFException("a page has fewer values than it says");
    } else if (encoding.usesDictionary()) {
      decodeDictionary();
      // A page of nulls may lack even the width.
      ids =
          start == end
              ? new PackedRuns(page, end, end, 0)
              : new PackedRuns(page, start + 1, end, page[start]);
    } else if (encoding == Encoding.PLAIN && type != PrimitiveTypeName.BOOLEAN) {
      values = new ParquetValues.Plain(column.getPrimitiveType(), page, start, end);
    } else {
      ValuesReader reader = encoding.getValuesReader(column, ValuesType.VALUES);
      // The library's readers may keep parts of their page, so each gets a copy.
      reader.initFromPage(rowsLeft, stream(start, end));
      if (values instanceof ParquetValues.Decoded previous
          && reader instanceof RequiresPreviousReader dependent
          && CorruptDeltaByteArrays.requiresSequentialReads(writer, encoding)) {
        dependent.setPreviousReader(previous.reader());
      }
      values = new ParquetValues.Decoded(type, reader);
    }
  }

  private void decodeDictionary() throws IOException {
    if (dictionary == null) {
      throw new IOException("a column lacks its dictionary");
    }
    if (dictionaryVersion != target.version()) {
      byte[] bytes = dictionary.getBytes().toInputStream().readAllBytes();
      readValues(
          new ParquetValues.Plain(
              column.getPrimitiveType(),
              Arrays.copyOf(bytes, bytes.length + Long.BYTES),
              0,
              bytes.length),
          dictionary.getDictionarySize());
      dictionaryVersion = target.version();
    }
  }

  /** Copies bytes into the page from an offset on, with 8 to spare. Returns where they end. */
  private int load(BytesInput bytes, int offset) throws IOException {
    ByteBufferInputStream in = bytes.toInputStream();
    int length = in.available();
    if (page.length < (long) offset + length + Long.BYTES) {
      page = Arrays.copyOf(page, Numbers.grown(0, (long) offset + length + Long.BYTES));
    }
    return offset + in.readNBytes(page, offset, length);
  }

  private ByteBufferInputStream stream(int start, int end) {
    return ByteBufferInputStream.wrap(ByteBuffer.wrap(Arrays.copyOfRange(page, start, end)));
  }
}
