package io.dowser.table.internal.typed;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.avro.internal.CellSource;
import io.dowser.avro.internal.ValueType;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** The rows of a file with the columns and types of its table, which may differ from its own. */
public final class TypedRows {
  private final TypedFile file;
  private final TypedFile.Cursor cursor;
  private final byte[][] stored;

  /** For each source, its place among the stored cells or -1. */
  private final int[] places;

  private final List<UnaryOperator<byte[]>> spellings = new ArrayList<>();

  /** Begins to read a file. Columns that no source names are not decoded. */
  public TypedRows(TypedFile file, List<CellSource> sources) throws IOException {
    this.file = file;
    Map<Integer, Integer> chosen = new LinkedHashMap<>();
    places = new int[sources.size()];
    for (CellSource source : sources) {
      int position = source.getPosition();
      if (position < 0) {
        String text = source.getConstant();
        byte[] constant = text == null ? CellText.NULL : CellText.of(text);
        places[spellings.size()] = -1;
        spellings.add(none -> constant);
      } else {
        places[spellings.size()] = chosen.computeIfAbsent(position, unused -> chosen.size());
        spellings.add(spelling(file.columns().get(position).type(), source.getType()));
      }
    }
    stored = new byte[chosen.size()][];
    cursor = file.read(chosen.keySet().stream().mapToInt(Integer::intValue).toArray());
  }

  /** Moves to the next row. Returns false at the end. */
  public boolean next() throws IOException {
    return cursor.next(stored);
  }

  /** Returns the row's cell from one of the sources. It is empty for a null. */
  public byte[] cell(int source) {
    int place = places[source];
    if (place >= 0 && isNull(stored[place])) {
      return CellText.NULL;
    }
    return spellings.get(source).apply(place < 0 ? CellText.NULL : stored[place]);
  }

  /** Returns the row's number in its file, from 0. Of Avro, the whole file must be read. */
  long position() {
    return file.position;
  }

  /** Tells a null from an empty string. */
  @SuppressWarnings("ReferenceEquality")
  static boolean isNull(byte[] cell) {
    return cell == CellText.NULL;
  }

  private static UnaryOperator<byte[]> spelling(ValueType stored, ValueType wanted) {
    if (wanted == ValueType.BINARY && (stored == ValueType.BYTES || stored == ValueType.TEXT)) {
      return CellText::binary;
    }
    if (wanted == ValueType.DOUBLE && stored == ValueType.FLOAT) {
      return cell -> CellText.of((double) Float.parseFloat(new String(cell, UTF_8)));
    }
    if (wanted == ValueType.TIME && stored == ValueType.NUMBER) {
      // ORC has no time of day, so Iceberg stores its microseconds.
      return cell -> CellText.time(Long.parseLong(new String(cell, UTF_8)), CellText.MICROS);
    }
    return cell -> cell;
  }
}
