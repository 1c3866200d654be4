package io.dowser.primitives.sort;

import io.dowser.avro.EvidenceBlock;
import io.dowser.avro.KeyBlock;
import io.dowser.avro.RowBlock;
import io.dowser.kernel.Nulls;
import io.dowser.kernel.Packed;
import io.dowser.kernel.RowBlocks;
import io.dowser.kernel.RowMatrix;
import io.dowser.kernel.internal.Bits;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;

/** The sort keys of evidence and of rows, and the way back from them. */
final class RecordKeys {
  private RecordKeys() {}

  /** An evidence set's key is its number of set bits, and then its words. */
  static KeyBlock of(EvidenceBlock block) {
    long[] sets = Packed.longs(block.getSets());
    long[] counts = Packed.longs(block.getCounts());
    int words = block.getWords();
    KeyBuilder keys = new KeyBuilder();
    for (int set = 0; set < counts.length; set++) {
      keys.putInt(Bits.size(sets, set * words, words));
      for (int word = 0; word < words; word++) {
        keys.putLong(sets[set * words + word]);
      }
      keys.end(counts[set]);
    }
    return keys.toRecord();
  }

  static EvidenceBlock toEvidence(KeyBlock block) {
    List<ByteBuffer> keys = KeyBuilder.read(block);
    int words = keys.get(0).remaining() / Long.BYTES;
    long[] sets = new long[keys.size() * words];
    for (int i = 0; i < sets.length; i++) {
      ByteBuffer key = keys.get(i / words);
      sets[i] = key.getLong(key.position() + Integer.BYTES + i % words * Long.BYTES);
    }
    return new EvidenceBlock(words, Packed.of(sets, sets.length), block.getCounts());
  }

  /** A row's key is its codes, and then its id. */
  static KeyBlock of(RowBlock block) {
    RowMatrix rows = RowMatrix.of(block, Nulls.EQUAL);
    KeyBuilder keys = new KeyBuilder();
    for (int row = 0; row < rows.rows(); row++) {
      for (int column = 0; column < rows.columns(); column++) {
        keys.putInt(rows.code(row, column));
      }
      keys.putLong(rows.id(row)).end(1);
    }
    return keys.toRecord();
  }

  static RowBlock toRows(KeyBlock block) {
    List<ByteBuffer> keys = KeyBuilder.read(block);
    int[][] columns = new int[(keys.get(0).remaining() - Long.BYTES) / Integer.BYTES][keys.size()];
    long[] ids = new long[keys.size()];
    for (int row = 0; row < ids.length; row++) {
      for (int[] column : columns) {
        column[row] = keys.get(row).getInt();
      }
      ids[row] = keys.get(row).getLong();
    }
    return RowBlocks.gather(ids, columns, IntStream.range(0, ids.length).toArray());
  }
}
