package io.dowser.table.internal.typed;

import io.dowser.table.internal.WatchedFileSystem;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;

/** The row groups of a Parquet file whose middle lies in a range. */
final class ParquetTable extends TypedFile {
  private record Leaf(ColumnDescriptor column, ParquetDecoding decoding) {}

  private final ParquetFileReader reader;
  private final MessageType schema;
  private final Calendars calendars;
  private int groupsBegun;
  private final List<Leaf> leaves = new ArrayList<>();

  private ParquetTable(ParquetFileReader reader) {
    this.reader = reader;
    this.schema = reader.getFileMetaData().getSchema();
    this.calendars = Calendars.ofParquet(reader.getFileMetaData());
    flatten(schema, new String[0]);
  }

  static TypedFile open(WatchedFileSystem files, Path path, long start, long end)
      throws IOException {
    return new ParquetTable(reader(files, path, start, end));
  }

  static ParquetFileReader reader(WatchedFileSystem files, Path path, long start, long end)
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
    return ParquetFileReader.open(
        file,
        HadoopReadOptions.builder(files.getConf(), path)
            .withRange(start, end)
            .withCodecFactory(new ParquetCodecs(files.getConf()))
            .usePageChecksumVerification(true)
            .withUseHadoopVectoredIo(false)
            .build());
  }

  @Override
  Batches read(int[] chosen, CellBatch[] targets, int rows) {
    List<Leaf> wanted = Arrays.stream(chosen).mapToObj(leaves::get).toList();
    reader.setRequestedSchema(wanted.stream().map(Leaf::column).toList());
    String writer = reader.getFileMetaData().getCreatedBy();
    ParquetColumn[] readers = new ParquetColumn[chosen.length];
    Arrays.setAll(
        readers,
        i ->
            new ParquetColumn(
                wanted.get(i).column(), wanted.get(i).decoding(), targets[i], rows, writer));
    return new RowGroups(readers, rows);
  }

  @Override
  public double shareRead() {
    return (double) groupsBegun / (reader.getRowGroups().size() + 1);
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
        ParquetDecoding decoding = ParquetDecoding.of(field.asPrimitiveType(), calendars);
        leaves.add(new Leaf(schema.getColumnDescription(path), decoding));
        columns.add(
            new TypedFile.Column(
                List.of(path),
                field.getId() == null ? TypedFile.Column.NO_ID : field.getId().intValue(),
                decoding.type()));
      } else {
        flatten(field.asGroupType(), path);
      }
    }
  }

  /** A batch ends where a page of any column does. */
  private final class RowGroups implements Batches {
    private final ParquetColumn[] readers;
    private final int batchRows;

    private long rowsLeftInGroup;

    RowGroups(ParquetColumn[] readers, int batchRows) {
      this.readers = readers;
      this.batchRows = batchRows;
    }

    @Override
    public int next() throws IOException {
      for (; rowsLeftInGroup == 0; groupsBegun++) {
        if (groupsBegun == reader.getRowGroups().size()) {
          return 0;
        }
        if (reader.getRowGroups().get(groupsBegun).getRowCount() != 0) {
          PageReadStore group = reader.readRowGroup(groupsBegun);
          rowsLeftInGroup = group.getRowCount();
          position = group.getRowIndexOffset().orElseThrow();
          for (ParquetColumn column : readers) {
            column.begin(group);
          }
        }
      }
      if (rowsLeftInGroup < 0) {
        throw new IOException("a row group is damaged");
      }
      int size = (int) Math.min(batchRows, rowsLeftInGroup);
      for (ParquetColumn column : readers) {
        size = Math.min(size, column.rowsLeftInPage());
      }
      for (ParquetColumn column : readers) {
        column.read(size);
      }
      rowsLeftInGroup -= size;
      position += size;
      return size;
    }
  }
}
