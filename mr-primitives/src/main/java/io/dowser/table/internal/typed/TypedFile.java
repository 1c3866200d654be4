package io.dowser.table.internal.typed;

import io.dowser.table.internal.values.CellFormat;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** A byte range of a file that has a schema. Ranges that cover a file give each row once. */
public abstract class TypedFile implements Closeable {
  /** A single value of each row. One inside a record has a dotted name. */
  public record Column(String name, CellFormat format) {}

  /** Gives the rows one by one. */
  @FunctionalInterface
  public interface Cursor {
    /** Puts the next row's cells into the array, empty for a null. Returns false at the end. */
    boolean next(byte[][] cells) throws IOException;
  }

  final List<Column> columns = new ArrayList<>();
  final List<String> leftOut = new ArrayList<>();

  TypedFile() {}

  public List<Column> columns() {
    return columns;
  }

  /** Returns the names of the lists, maps and unions, which are no columns. */
  public List<String> leftOut() {
    return leftOut;
  }

  /** Begins to read the columns at the given positions, and no others. Call it once. */
  public abstract Cursor read(int[] chosen) throws IOException;
}
