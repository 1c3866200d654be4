package io.dowser.table.internal.typed;

import io.dowser.kernel.internal.Bytes;
import java.io.EOFException;
import java.io.IOException;
import java.util.Arrays;
import org.apache.parquet.column.values.ValuesReader;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;

/** The values of a Parquet page that are not ids into a dictionary, one after the other. */
interface ParquetValues {
  /** Puts the next values into an empty batch. They may lie in the page, and last as long. */
  void read(CellBatch target, int count, ParquetDecoding decoding) throws IOException;

  /** Values that stand end to end, as most do. */
  final class Plain implements ParquetValues {
    private final byte[] page;
    private final int end;

    /** The bytes of each value, or 0 if each has its length before it. */
    private final int width;

    private int at;

    Plain(PrimitiveType type, byte[] page, int start, int end) {
      this.page = page;
      this.at = start;
      this.end = end;
      this.width =
          switch (type.getPrimitiveTypeName()) {
            case INT32, FLOAT -> Integer.BYTES;
            case INT64, DOUBLE -> Long.BYTES;
            case INT96 -> Integer.BYTES + Long.BYTES;
            case FIXED_LEN_BYTE_ARRAY -> type.getTypeLength();
            case BINARY -> 0;
            case BOOLEAN -> throw new IllegalArgumentException("its booleans have a dictionary");
          };
    }

    @Override
    public void read(CellBatch target, int count, ParquetDecoding decoding) throws IOException {
      if (count > end - at) {
        throw tooFew();
      }
      if (decoding.bytes() != null) {
        for (int i = 0; i < count; i++) {
          int from = nextBytes();
          decoding.bytes().accept(Arrays.copyOfRange(page, from, at), target);
        }
      } else if (decoding.number() != null) {
        readBits(take(count * width), target.fillBits(count), count);
      } else {
        int[] bounds = target.wrap(page, count);
        for (int i = 0; i < count; i++) {
          bounds[2 * i] = nextBytes();
          bounds[2 * i + 1] = at;
        }
      }
    }

    private void readBits(int from, long[] bits, int count) {
      if (width == Long.BYTES) {
        for (int i = 0; i < count; i++) {
          bits[i] = Bytes.longAt(page, from + Long.BYTES * i);
        }
      } else {
        for (int i = 0; i < count; i++) {
          bits[i] = Bytes.intAt(page, from + Integer.BYTES * i);
        }
      }
    }

    private int nextBytes() throws EOFException {
      return take(width == 0 ? Bytes.intAt(page, take(Integer.BYTES)) : width);
    }

    private static EOFException tooFew() {
      return new EOFException("a page has fewer values than it says");
    }

    private int take(int length) throws EOFException {
      if (length < 0 || length > end - at) {
        throw tooFew();
      }
      at += length;
      return at - length;
    }
  }

  /** Values in any other encoding, which the library decodes. */
  record Decoded(PrimitiveTypeName type, ValuesReader reader) implements ParquetValues {
    private long nextBits() {
      return switch (type) {
        case BOOLEAN -> reader.readBoolean() ? 1 : 0;
        case FLOAT -> Float.floatToRawIntBits(reader.readFloat());
        case DOUBLE -> Double.doubleToRawLongBits(reader.readDouble());
        case INT32 -> reader.readInteger();
        default -> reader.readLong();
      };
    }

    @Override
    public void read(CellBatch target, int count, ParquetDecoding decoding) {
      for (int i = 0; i < count; i++) {
        if (decoding.bytes() != null) {
          decoding.bytes().accept(reader.readBytes().getBytes(), target);
        } else if (decoding.number() != null) {
          target.addBits(nextBits());
        } else {
          target.add(reader.readBytes().getBytes());
        }
      }
    }
  }
}
