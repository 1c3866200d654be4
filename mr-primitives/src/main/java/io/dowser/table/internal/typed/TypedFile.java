package io.dowser.table.internal.typed;

import io.dowser.avro.internal.ValueType;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A byte range of a file that has a schema. Ranges that cover a file give each row once. */
public abstract class TypedFile implements Closeable {
  /**
   * A single value of each row.
   *
   * @param path the names of the records around it, and then its own
   * @param id the number by which a lake table knows it
   */
  public record Column(List<String> path, int id, ValueType type) {
    public static final int NO_ID = -1;

    /** Returns its name, which is dotted inside a record. */
    public String name() {
      return String.join(".", path);
    }

    /** Returns the path of a record's field. */
    public static List<String> below(List<String> record, String field) {
      List<String> path = new ArrayList<>(record);
      path.add(field);
      return path;
    }

    static int id(@Nullable Object property) {
      String text = String.valueOf(property);
      return text.matches("\\d{1,10}") ? (int) Long.parseLong(text) : NO_ID;
    }
  }

  /** Gives the rows batch by batch. */
  @FunctionalInterface
  interface Batches {
    /** Fills the columns with the next rows. Returns how many they are, or 0 at the end. */
    int next() throws IOException;
  }

  final List<Column> columns = new ArrayList<>();
  final List<String> leftOut = new ArrayList<>();

  /** The number in the file of the row after the last batch. Avro counts from the range's start. */
  long position;

  TypedFile() {}

  public List<Column> columns() {
    return columns;
  }

  /** Returns the names of the lists, maps and unions, which are no columns. */
  public List<String> leftOut() {
    return leftOut;
  }

  /** Returns about what share of the range has been read. */
  public abstract double shareRead();

  /**
   * Begins to read the columns at the given positions, and no others. Call it once.
   *
   * @param targets a batch for each
   * @param rows the most rows in a batch
   */
  abstract Batches read(int[] chosen, CellBatch[] targets, int rows) throws IOException;
}
