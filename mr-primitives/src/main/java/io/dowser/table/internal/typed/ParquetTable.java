package io.dowser.table.internal.typed;

import io.dowser.avro.internal.ValueType;
import io.dowser.table.internal.WatchedFileSystem;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReadStore;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;

/** The row groups of a Parquet file whose middle lies in a range. */
final class ParquetTable extends TypedFile {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;
  private static final long SECONDS_PER_DAY = 86_400;

  private record Spelling(ValueType type, Function<ColumnReader, byte[]> text) {}

  private record Leaf(ColumnDescriptor column, Spelling spelling) {}

  private final ParquetFileReader reader;
  private final MessageType schema;
  private final List<Leaf> leaves = new ArrayList<>();
  private long rowsLeftInGroup;

  private ParquetTable(ParquetFileReader reader) {
    this.reader = reader;
    this.schema = reader.getFileMetaData().getSchema();
    flatten(schema, new String[0]);
  }

  static TypedFile open(WatchedFileSystem files, Path path, long start, long end)
      throws IOException {
    InputFile file =
        new InputFile() {
          @Override
          public long getLength() throws IOException {
            return files.getFileStatus(path).getLen();
          }

          @Override
          public SeekableInputStream newStream() throws IOException {
            return HadoopStreams.wrap(files.open(path));
          }

          @Override
          public String toString() {
            return path.getName();
          }
        };
    return new ParquetTable(
        ParquetFileReader.open(
            file,
            HadoopReadOptions.builder(files.getConf(), path)
                .withRange(start, end)
                .usePageChecksumVerification(true)
                .withUseHadoopVectoredIo(false)
                .build()));
  }

  @Override
  public Cursor read(int[] chosen) {
    List<Leaf> wanted = Arrays.stream(chosen).mapToObj(leaves::get).toList();
    reader.setRequestedSchema(wanted.stream().map(Leaf::column).toList());
    ColumnReader[] values = new ColumnReader[chosen.length];
    return cells -> {
      while (rowsLeftInGroup == 0) {
        PageReadStore group = reader.readNextRowGroup();
        if (group == null) {
          return false;
        }
        rowsLeftInGroup = group.getRowCount();
        position = group.getRowIndexOffset().orElseThrow() - 1;
        ColumnReadStore store =
            new ColumnReadStoreImpl(
                group,
                new DummyRecordConverter(schema).getRootConverter(),
                schema,
                reader.getFileMetaData().getCreatedBy());
        Arrays.setAll(values, i -> store.getColumnReader(wanted.get(i).column()));
      }
      rowsLeftInGroup--;
      position++;
      for (int i = 0; i < values.length; i++) {
        Leaf leaf = wanted.get(i);
        boolean present =
            values[i].getCurrentDefinitionLevel() == leaf.column().getMaxDefinitionLevel();
        cells[i] = present ? leaf.spelling().text().apply(values[i]) : CellText.NULL;
        values[i].consume();
      }
      return true;
    };
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }

  private void flatten(GroupType group, String[] parents) {
    for (Type field : group.getFields()) {
      String[] path = Arrays.copyOf(parents, parents.length + 1);
      path[parents.length] = field.getName();
      String name = String.join(".", path);
      // A group with an annotation is a list, a map or a variant.
      if (field.isRepetition(Type.Repetition.REPEATED)
          || (!field.isPrimitive() && field.getLogicalTypeAnnotation() != null)) {
        leftOut.add(name);
      } else if (field.isPrimitive()) {
        Spelling spelling = spelling(field.asPrimitiveType());
        leaves.add(new Leaf(schema.getColumnDescription(path), spelling));
        columns.add(
            new Column(
                List.of(path),
                field.getId() == null ? Column.NO_ID : field.getId().intValue(),
                spelling.type()));
      } else {
        flatten(field.asGroupType(), path);
      }
    }
  }

  private static Spelling spelling(PrimitiveType type) {
    LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
    if (meaning instanceof LogicalTypeAnnotation.UnknownLogicalTypeAnnotation) {
      return new Spelling(ValueType.NULL, in -> CellText.NULL);
    }
    return switch (type.getPrimitiveTypeName()) {
      case BOOLEAN -> new Spelling(ValueType.TEXT, in -> CellText.of(in.getBoolean()));
      case FLOAT -> new Spelling(ValueType.FLOAT, in -> CellText.of(in.getFloat()));
      case DOUBLE -> new Spelling(ValueType.DOUBLE, in -> CellText.of(in.getDouble()));
      case INT32 ->
          integer(
              meaning,
              in ->
                  isUnsigned(meaning) ? Integer.toUnsignedLong(in.getInteger()) : in.getInteger());
      case INT64 -> integer(meaning, ColumnReader::getLong);
      case INT96 -> new Spelling(ValueType.DATE, in -> julianTime(in.getBinary().toByteBuffer()));
      case BINARY ->
          meaning == null
              ? new Spelling(ValueType.BYTES, in -> in.getBinary().getBytes())
              : bytes(meaning);
      case FIXED_LEN_BYTE_ARRAY -> bytes(meaning);
    };
  }

  private static Spelling integer(
      LogicalTypeAnnotation meaning, Function<ColumnReader, Long> value) {
    if (meaning instanceof LogicalTypeAnnotation.DateLogicalTypeAnnotation) {
      return new Spelling(ValueType.DATE, value.andThen(CellText::date));
    }
    if (meaning instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation timestamp) {
      return time(timestamp.getUnit(), value);
    }
    if (meaning instanceof LogicalTypeAnnotation.TimeLogicalTypeAnnotation time) {
      return time(time.getUnit(), value);
    }
    if (meaning instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
      return new Spelling(
          ValueType.NUMBER,
          in -> CellText.decimal(BigInteger.valueOf(value.apply(in)), decimal.getScale()));
    }
    return new Spelling(
        ValueType.NUMBER,
        value.andThen(
            number -> CellText.of(isUnsigned(meaning) ? Long.toUnsignedString(number) : number)));
  }

  private static Spelling time(
      LogicalTypeAnnotation.TimeUnit unit, Function<ColumnReader, Long> ticks) {
    long perSecond =
        switch (unit) {
          case MILLIS -> CellText.MILLIS;
          case MICROS -> CellText.MICROS;
          case NANOS -> CellText.NANOS;
        };
    return new Spelling(ValueType.DATE, in -> CellText.time(ticks.apply(in), perSecond));
  }

  private static Spelling bytes(LogicalTypeAnnotation meaning) {
    Function<ColumnReader, byte[]> value = in -> in.getBinary().getBytes();
    if (meaning instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
      return new Spelling(
          ValueType.NUMBER,
          in -> CellText.decimal(new BigInteger(value.apply(in)), decimal.getScale()));
    }
    if (meaning instanceof LogicalTypeAnnotation.Float16LogicalTypeAnnotation) {
      return new Spelling(
          ValueType.NUMBER, in -> CellText.of(halfFloat(in.getBinary().get2BytesLittleEndian())));
    }
    boolean isText =
        meaning instanceof LogicalTypeAnnotation.StringLogicalTypeAnnotation
            || meaning instanceof LogicalTypeAnnotation.EnumLogicalTypeAnnotation
            || meaning instanceof LogicalTypeAnnotation.JsonLogicalTypeAnnotation;
    return isText
        ? new Spelling(ValueType.TEXT, value)
        : new Spelling(ValueType.BINARY, value.andThen(CellText::binary));
  }

  private static boolean isUnsigned(LogicalTypeAnnotation meaning) {
    return meaning instanceof LogicalTypeAnnotation.IntLogicalTypeAnnotation integer
        && !integer.isSigned();
  }

  /** Hive's and Impala's timestamp: the nanoseconds of the day, and then its Julian number. */
  private static byte[] julianTime(ByteBuffer value) {
    long nanos = value.order(ByteOrder.LITTLE_ENDIAN).getLong();
    return CellText.instant((value.getInt() - JULIAN_DAY_OF_1970) * SECONDS_PER_DAY, nanos);
  }

  /** IEEE 754 in 16 bits: a sign, 5 bits of exponent and 10 of fraction. */
  private static float halfFloat(short bits) {
    int exponent = (bits >> 10) & 31;
    int fraction = bits & 1023;
    float special = fraction == 0 ? Float.POSITIVE_INFINITY : Float.NaN;
    int significand = exponent == 0 ? 2 * fraction : 1024 + fraction;
    float size = exponent == 31 ? special : Math.scalb((float) significand, exponent - 25);
    return bits < 0 ? -size : size;
  }
}
