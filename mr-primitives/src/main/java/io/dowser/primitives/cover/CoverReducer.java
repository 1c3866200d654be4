package io.dowser.primitives.cover;

import io.dowser.avro.CoverBlock;
import io.dowser.avro.KeyBlock;
import io.dowser.kernel.Packed;
import io.dowser.primitives.sort.KeyBuilder;
import io.dowser.primitives.sort.SortReducer;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;

/** Sorts covers of one target and size, and writes them in blocks. */
public final class CoverReducer extends SortReducer<CoverBlock> {
  @Override
  protected CoverBlock record(KeyBlock sorted) {
    IntStream.Builder elements = IntStream.builder();
    int target = 0;
    for (ByteBuffer key : KeyBuilder.read(sorted)) {
      target = key.getInt();
      while (key.hasRemaining()) {
        elements.add(key.getInt());
      }
    }
    return new CoverBlock(target, sorted.getCounts(), Packed.of(elements.build().toArray()));
  }
}
