package io.dowser.table.internal.typed;

import io.dowser.kernel.internal.Bytes;
import io.dowser.table.internal.values.CellFormat;
import io.dowser.table.internal.values.CellFormats;
import java.io.EOFException;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileReader;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.Decoder;
import org.apache.avro.mapred.FsInput;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * The blocks of an Avro file whose marker begins in a range. It walks the writer's schema and skips
 * the fields that are not chosen, so no class that a schema names is ever loaded.
 */
final class AvroTable extends TypedFile {
  /** Decodes one field into the row. */
  private interface Part {
    void read(Decoder in, byte[][] cells) throws IOException;
  }

  private interface Value {
    byte[] read(Decoder in) throws IOException;
  }

  private record Spelling(CellFormat format, Value text) {}

  private final DataFileReader<byte[][]> reader;
  private final long start;
  private final long end;
  private final long length;

  /** The records being flattened. One that holds itself has no end of columns. */
  private final Set<String> enclosing = new HashSet<>();

  private Part row = (in, cells) -> {};

  /** For each column its place in a row that is read, or -1. */
  private int[] places = {};

  private AvroTable(FsInput input, long start, long end) throws IOException {
    this.start = start;
    this.end = end;
    this.length = input.length();
    this.reader = new DataFileReader<>(input, new RowDecoder());
  }

  static TypedFile open(Configuration conf, Path path, long start, long end) throws IOException {
    FsInput input = new FsInput(path, conf);
    try {
      return new AvroTable(input, start, end);
    } catch (IOException | RuntimeException e) {
      input.close();
      throw e;
    }
  }

  @Override
  public Cursor read(int[] chosen) throws IOException {
    places = new int[columns.size()];
    Arrays.fill(places, -1);
    for (int place = 0; place < chosen.length; place++) {
      places[chosen[place]] = place;
    }
    reader.sync(start);
    return cells -> {
      if (reader.pastSync(end)) {
        return false;
      }
      if (reader.hasNext()) {
        Arrays.fill(cells, CellText.NULL);
        reader.next(cells);
        return true;
      }
      // Avro's reader takes a block that is cut short for the end of the file.
      if (reader.previousSync() < length) {
        throw new EOFException("its last block is cut short");
      }
      return false;
    };
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }

  private Part part(Schema schema, String name) {
    switch (schema.getType()) {
      case RECORD -> {
        if (enclosing.add(schema.getFullName())) {
          return record(schema, name);
        }
      }
      case UNION -> {
        if (schema.getTypes().size() == (schema.isNullable() ? 2 : 1)) {
          return optional(schema, name);
        }
      }
      case ARRAY, MAP -> {}
      default -> {
        return leaf(schema, name.isEmpty() ? "value" : name);
      }
    }
    leftOut.add(name);
    return (in, cells) -> GenericDatumReader.skip(schema, in);
  }

  private Part record(Schema schema, String name) {
    List<Part> fields = new ArrayList<>();
    for (Schema.Field field : schema.getFields()) {
      fields.add(part(field.schema(), name.isEmpty() ? field.name() : name + "." + field.name()));
    }
    enclosing.remove(schema.getFullName());
    return (in, cells) -> {
      for (Part field : fields) {
        field.read(in, cells);
      }
    };
  }

  private Part optional(Schema union, String name) {
    List<Part> branches = new ArrayList<>();
    for (Schema branch : union.getTypes()) {
      branches.add(branch.getType() == Schema.Type.NULL ? (in, cells) -> {} : part(branch, name));
    }
    return (in, cells) -> branches.get(in.readIndex()).read(in, cells);
  }

  private Part leaf(Schema schema, String name) {
    int column = columns.size();
    Spelling spelling = spelling(schema);
    columns.add(new Column(name, spelling.format()));
    return (in, cells) -> {
      if (places[column] < 0) {
        GenericDatumReader.skip(schema, in);
      } else {
        cells[places[column]] = spelling.text().read(in);
      }
    };
  }

  private static Spelling spelling(Schema schema) {
    return switch (schema.getType()) {
      case INT, LONG -> integer(Objects.requireNonNullElse(schema.getProp("logicalType"), ""));
      case FLOAT -> new Spelling(CellFormats.NUMBER, in -> CellText.of(in.readFloat()));
      case DOUBLE -> new Spelling(CellFormats.NUMBER, in -> CellText.of(in.readDouble()));
      case BOOLEAN -> new Spelling(CellFormats.TEXT, in -> CellText.of(in.readBoolean()));
      case STRING -> new Spelling(CellFormats.TEXT, in -> bytes(schema, in));
      case ENUM ->
          new Spelling(
              CellFormats.TEXT, in -> CellText.of(schema.getEnumSymbols().get(in.readEnum())));
      case BYTES, FIXED ->
          schema.getLogicalType() instanceof LogicalTypes.Decimal decimal
              ? new Spelling(
                  CellFormats.NUMBER,
                  in -> CellText.decimal(new BigInteger(bytes(schema, in)), decimal.getScale()))
              : new Spelling(CellFormats.TEXT, in -> CellText.binary(bytes(schema, in)));
      default -> new Spelling(CellFormats.TEXT, in -> CellText.NULL);
    };
  }

  private static Spelling integer(String meaning) {
    if (meaning.equals("date")) {
      return new Spelling(CellFormats.DATE, in -> CellText.date(in.readLong()));
    }
    if (!meaning.matches("(time|timestamp|local-timestamp)-(millis|micros|nanos)")) {
      return new Spelling(CellFormats.NUMBER, in -> CellText.of(in.readLong()));
    }
    long finer = meaning.endsWith("micros") ? CellText.MICROS : CellText.NANOS;
    long perSecond = meaning.endsWith("millis") ? CellText.MILLIS : finer;
    return new Spelling(CellFormats.DATE, in -> CellText.time(in.readLong(), perSecond));
  }

  private static byte[] bytes(Schema schema, Decoder in) throws IOException {
    if (schema.getType() != Schema.Type.FIXED) {
      return Bytes.copyOf(in.readBytes(null));
    }
    byte[] fixed = new byte[schema.getFixedSize()];
    in.readFixed(fixed);
    return fixed;
  }

  private final class RowDecoder implements DatumReader<byte[][]> {
    @Override
    public void setSchema(Schema schema) {
      row = part(schema, "");
    }

    @Override
    public byte[][] read(byte[][] cells, Decoder in) throws IOException {
      row.read(in, cells);
      return cells;
    }
  }
}
