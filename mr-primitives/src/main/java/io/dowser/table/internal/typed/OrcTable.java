package io.dowser.table.internal.typed;

import io.dowser.avro.internal.ValueType;
import io.dowser.table.internal.WatchedFileSystem;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hive.ql.exec.vector.VectorizedRowBatch;
import org.apache.orc.OrcFile;
import org.apache.orc.Reader;
import org.apache.orc.RecordReader;
import org.apache.orc.TypeDescription;
import org.jspecify.annotations.Nullable;

/** The stripes of an ORC file that begin in a range. */
final class OrcTable extends TypedFile {
  /** A column, and the position of each field on the way to it. */
  private record Leaf(TypeDescription type, int[] path) {}

  private final Reader reader;
  private final Reader.Options options;
  private final List<Leaf> leaves = new ArrayList<>();
  private @Nullable RecordReader stripes;
  private double shareRead;

  private OrcTable(Reader reader, long start, long end) {
    this.reader = reader;
    this.options = reader.options().range(start, end - start);
    if (reader.getSchema().getCategory() == TypeDescription.Category.STRUCT) {
      flatten(reader.getSchema(), List.of(), new int[0]);
    }
  }

  static TypedFile open(WatchedFileSystem files, Path path, long start, long end)
      throws IOException {
    return new OrcTable(reader(files, path), start, end);
  }

  static Reader reader(WatchedFileSystem files, Path path) throws IOException {
    OrcFile.ReaderOptions options =
        OrcFile.readerOptions(files.getConf()).filesystem(files).useUTCTimestamp(true);
    Reader reader = OrcFile.createReader(path, options);
    // Asked for the calendar that it takes the file to have, the library leaves the numbers alone.
    options.convertToProlepticGregorian(
        Calendars.isHybrid(reader) || reader.writerUsedProlepticGregorian());
    if (isTransactional(reader.getSchema())) {
      reader.close();
      throw new IOException("it holds the changes of a transactional Hive table, and not its rows");
    }
    return reader;
  }

  @Override
  Batches read(int[] chosen, CellBatch[] targets, int rows) throws IOException {
    List<Leaf> wanted = Arrays.stream(chosen).mapToObj(leaves::get).toList();
    boolean[] included = new boolean[reader.getSchema().getMaximumId() + 1];
    included[0] = true;
    for (Leaf leaf : wanted) {
      for (TypeDescription type = leaf.type(); type != null; type = type.getParent()) {
        included[type.getId()] = true;
      }
    }
    RecordReader batches = reader.rows(options.include(included));
    stripes = batches;
    VectorizedRowBatch batch =
        reader
            .getSchema()
            .createRowBatch(
                TypeDescription.RowBatchVersion.USE_DECIMAL64,
                Math.min(rows, VectorizedRowBatch.DEFAULT_SIZE));
    OrcColumn[] readers = new OrcColumn[chosen.length];
    Arrays.setAll(
        readers, i -> new OrcColumn(wanted.get(i).type(), wanted.get(i).path(), targets[i]));
    return () -> {
      do {
        position = batches.getRowNumber();
        if (!batches.nextBatch(batch)) {
          return 0;
        }
      } while (batch.size == 0);
      for (OrcColumn column : readers) {
        column.read(batch);
      }
      position += batch.size;
      shareRead = batches.getProgress();
      return batch.size;
    };
  }

  @Override
  public double shareRead() {
    return shareRead;
  }

  @Override
  public void close() throws IOException {
    try (reader) {
      if (stripes != null) {
        stripes.close();
      }
    }
  }

  private void flatten(TypeDescription struct, List<String> prefix, int[] parents) {
    for (int field = 0; field < struct.getChildren().size(); field++) {
      TypeDescription type = struct.getChildren().get(field);
      List<String> name = TypedFile.Column.below(prefix, struct.getFieldNames().get(field));
      int[] path = Arrays.copyOf(parents, parents.length + 1);
      path[parents.length] = field;
      switch (type.getCategory()) {
        case STRUCT -> flatten(type, name, path);
        case LIST, MAP, UNION -> leftOut.add(String.join(".", name));
        default -> {
          leaves.add(new Leaf(type, path));
          columns.add(
              new TypedFile.Column(
                  name,
                  TypedFile.Column.id(type.getAttributeValue("iceberg.id")),
                  valueType(type)));
        }
      }
    }
  }

  private static boolean isTransactional(TypeDescription schema) {
    return schema.toString().startsWith("struct<operation:int,originalTransaction:");
  }

  private static ValueType valueType(TypeDescription type) {
    return switch (type.getCategory()) {
      case BYTE, SHORT, INT, LONG, DECIMAL -> ValueType.NUMBER;
      case FLOAT -> ValueType.FLOAT;
      case DOUBLE -> ValueType.DOUBLE;
      case BOOLEAN, STRING, CHAR, VARCHAR -> ValueType.TEXT;
      case DATE, TIMESTAMP, TIMESTAMP_INSTANT -> ValueType.DATE;
      default -> ValueType.BINARY;
    };
  }
}
