package io.dowser.table.internal.typed;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.BitSet;
import org.apache.hadoop.hive.ql.exec.vector.BytesColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.ColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.DecimalColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.DoubleColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.LongColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.StructColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.TimestampColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.VectorizedRowBatch;
import org.apache.orc.TypeDescription;

/** Turns the vectors of one column of an ORC file into cells. */
final class OrcColumn {
  private final TypeDescription type;
  private final int[] path;
  private final CellBatch target;
  private final BitSet nulls = new BitSet();

  /** Takes the position of each field on the way to the column. */
  OrcColumn(TypeDescription type, int[] path, CellBatch target) {
    this.type = type;
    this.path = path;
    this.target = target;
    target.storeAs(
        switch (type.getCategory()) {
          case BOOLEAN -> StoredNumber.BOOLEAN;
          case BYTE, SHORT, INT, LONG -> StoredNumber.decimal(0);
          case FLOAT -> StoredNumber.FLOAT;
          case DOUBLE -> StoredNumber.DOUBLE;
          case DECIMAL -> new StoredNumber(StoredNumber.Kind.ORC_DECIMAL, type.getScale());
          case DATE -> StoredNumber.DAYS;
          case TIMESTAMP, TIMESTAMP_INSTANT -> StoredNumber.NANOS;
          default -> null;
        });
  }

  void read(VectorizedRowBatch batch) {
    nulls.clear();
    ColumnVector vector = batch.cols[path[0]];
    markNulls(vector, batch.size);
    for (int depth = 1; depth < path.length; depth++) {
      vector = ((StructColumnVector) vector).fields[path[depth]];
      markNulls(vector, batch.size);
    }
    target.clear();
    for (int row = 0; row < batch.size; row++) {
      if (nulls.get(row)) {
        target.addNull();
      } else {
        add(vector, vector.isRepeating ? 0 : row);
      }
    }
  }

  private void markNulls(ColumnVector vector, int rows) {
    for (int row = 0; row < rows && !vector.noNulls; row++) {
      if (vector.isNull[vector.isRepeating ? 0 : row]) {
        nulls.set(row);
      }
    }
  }

  private void add(ColumnVector vector, int row) {
    if (vector instanceof LongColumnVector longs) {
      target.addBits(longs.vector[row]);
    } else if (vector instanceof DoubleColumnVector doubles) {
      target.addBits(
          type.getCategory() == TypeDescription.Category.FLOAT
              ? Float.floatToRawIntBits((float) doubles.vector[row])
              : Double.doubleToRawLongBits(doubles.vector[row]));
    } else if (vector instanceof BytesColumnVector strings) {
      addBytes(strings, row);
    } else if (vector instanceof TimestampColumnVector times) {
      target.addInstant(Math.floorDiv(times.time[row], CellText.MILLIS), times.nanos[row]);
    } else {
      BigDecimal value =
          ((DecimalColumnVector) vector).vector[row].getHiveDecimal().bigDecimalValue();
      target.addUnscaled(value.setScale(type.getScale(), RoundingMode.HALF_UP).unscaledValue());
    }
  }

  private void addBytes(BytesColumnVector strings, int row) {
    byte[] bytes = strings.length[row] == 0 ? new byte[0] : strings.vector[row];
    int from = strings.length[row] == 0 ? 0 : strings.start[row];
    int to = from + strings.length[row];
    if (type.getCategory() == TypeDescription.Category.BINARY) {
      target.add(CellText.binary(Arrays.copyOfRange(bytes, from, to)));
    } else {
      target.add(bytes, from, to);
    }
  }
}
