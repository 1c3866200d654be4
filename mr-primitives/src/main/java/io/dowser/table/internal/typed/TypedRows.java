package io.dowser.table.internal.typed;

import io.dowser.avro.internal.CellSource;
import io.dowser.avro.internal.ValueType;
import io.dowser.kernel.internal.Lists;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a file with the columns and types of its table, which may differ from its own. They
 * come in batches, and one row of the batch is the current one.
 */
public final class TypedRows {
  private static final int USUAL_BATCH_ROWS = 1 << 10;

  /** The cells of one source: those of a column of the file, perhaps converted, or a constant. */
  private static final class Field {
    final CellBatch cells;
    final CellBatch spelt = new CellBatch();
    IntConsumer refresh = rows -> {};
    long convertedVersion = -1;
    long speltVersion = -1;

    Field(CellBatch cells) {
      this.cells = cells;
    }
  }

  private final TypedFile file;
  private final TypedFile.Batches batches;
  private final List<Field> fields = new ArrayList<>();
  private int size;
  private int row = -1;

  /** Begins to read a file. Columns that no source names are not decoded. */
  public TypedRows(TypedFile file, List<CellSource> sources) throws IOException {
    this(file, sources, USUAL_BATCH_ROWS);
  }

  /** Does the same, with at most n rows in a batch. */
  public TypedRows(TypedFile file, List<CellSource> sources, int batchRows) throws IOException {
    this.file = file;
    Map<Integer, CellBatch> chosen = new LinkedHashMap<>();
    for (CellSource source : sources) {
      int position = source.getPosition();
      fields.add(
          position < 0
              ? constant(source.getConstant())
              : adapted(
                  chosen.computeIfAbsent(position, unused -> new CellBatch()),
                  file.columns().get(position).type(),
                  source.getType()));
    }
    batches =
        file.read(
            Lists.toInts(List.copyOf(chosen.keySet())),
            chosen.values().toArray(CellBatch[]::new),
            batchRows);
  }

  /** Moves to the next row, which may be in a new batch. Returns false at the end. */
  public boolean next() throws IOException {
    if (row + 1 == size && nextBatch() == 0) {
      return false;
    }
    row++;
    return true;
  }

  /** Moves to before the first row of the next batch. Returns its rows, or 0 at the end. */
  public int nextBatch() throws IOException {
    size = batches.next();
    row = -1;
    fields.forEach(field -> field.refresh.accept(size));
    return size;
  }

  /** Moves to a row of the batch. */
  public void moveTo(int position) {
    row = position;
  }

  /** Returns the batch's cells from one of the sources. */
  public CellBatch column(int source) {
    return fields.get(source).cells;
  }

  /** Returns the row's cell from one of the sources, spelt as text. It is empty for a null. */
  byte[] cell(int source) {
    Field field = fields.get(source);
    CellBatch text = field.cells.isText() ? field.cells : field.spelt;
    if (!field.cells.isText() && field.speltVersion != field.cells.version()) {
      field.speltVersion = field.cells.version();
      field.cells.spellInto(text);
    }
    return Arrays.copyOfRange(text.data(), text.start(entry(source)), text.end(entry(source)));
  }

  /** Returns the bytes of the row's cell from one of the sources, or 0 if it is a number. */
  public int length(int source) {
    return column(source).isText()
        ? column(source).end(entry(source)) - column(source).start(entry(source))
        : 0;
  }

  /** Tells a null from an empty string. */
  boolean isNull(int source) {
    return column(source).nulls().get(entry(source));
  }

  /** Returns the row's number in its file, from 0. Of Avro, the whole file must be read. */
  long position() {
    return file.position - size + row;
  }

  private int entry(int source) {
    int[] ids = column(source).ids();
    return ids == null ? row : ids[row];
  }

  private static Field constant(@Nullable String text) {
    Field field = new Field(new CellBatch());
    field.refresh = rows -> field.cells.fill(text == null ? null : CellText.of(text), rows);
    return field;
  }

  private static Field adapted(CellBatch stored, ValueType type, ValueType wanted) {
    CellBatch own = new CellBatch();
    if (wanted == ValueType.BINARY && (type == ValueType.BYTES || type == ValueType.TEXT)) {
      return converted(
          stored,
          own,
          entry ->
              own.add(
                  CellText.binary(
                      Arrays.copyOfRange(stored.data(), stored.start(entry), stored.end(entry)))));
    }
    if (wanted == ValueType.DOUBLE && type == ValueType.FLOAT) {
      own.storeAs(StoredNumber.DOUBLE);
      return converted(
          stored,
          own,
          entry ->
              own.addBits(
                  Double.doubleToRawLongBits(Float.intBitsToFloat((int) stored.bits()[entry]))));
    }
    if (wanted == ValueType.TIME && type == ValueType.NUMBER) {
      // ORC has no time of day, so Iceberg stores its microseconds.
      own.storeAs(StoredNumber.MICROS);
      return converted(stored, own, entry -> own.addBits(stored.bits()[entry]));
    }
    return new Field(stored);
  }

  private static Field converted(CellBatch stored, CellBatch own, IntConsumer conversion) {
    Field field = new Field(own);
    field.refresh =
        rows -> {
          if (field.convertedVersion != stored.version()) {
            field.convertedVersion = stored.version();
            own.clear();
            for (int entry = 0; entry < stored.size(); entry++) {
              if (stored.nulls().get(entry)) {
                own.addNull();
              } else {
                conversion.accept(entry);
              }
            }
          }
          own.setIds(stored.ids());
        };
    return field;
  }
}
