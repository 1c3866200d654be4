package io.dowser.primitives.sort;

import io.dowser.avro.KeyBlock;
import io.dowser.kernel.ByteStrings;
import io.dowser.kernel.Packed;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Builds a {@link KeyBlock}. Numbers are put highest byte first, so that keys sort as they do. */
public final class KeyBuilder {
  private final ByteStrings keys = new ByteStrings();
  private ByteBuffer key = ByteBuffer.allocate(64);
  private long[] counts = new long[16];

  public int size() {
    return keys.size();
  }

  /** Adds a number that is not negative to the current key. */
  public KeyBuilder putInt(int number) {
    reserve().putInt(number);
    return this;
  }

  /** Adds a word, which sorts as unsigned, to the current key. */
  public KeyBuilder putLong(long word) {
    reserve().putLong(word);
    return this;
  }

  /** Ends the current key. */
  public void end(long count) {
    count(count);
    keys.add(key.array(), key.arrayOffset(), key.position());
    key.clear();
  }

  public void add(ByteStrings source, int index, long count) {
    count(count);
    keys.add(source, index);
  }

  public KeyBlock toRecord() {
    return new KeyBlock(keys.toRecord(), Packed.of(counts, keys.size()));
  }

  /** Returns each key of a block, to be read with getInt and getLong. */
  public static List<ByteBuffer> read(KeyBlock block) {
    ByteStrings all = ByteStrings.from(block.getKeys());
    return IntStream.range(0, all.size())
        .mapToObj(i -> ByteBuffer.wrap(all.data(), all.start(i), all.length(i)))
        .toList();
  }

  private void count(long count) {
    if (keys.size() == counts.length) {
      counts = Arrays.copyOf(counts, 2 * counts.length);
    }
    counts[keys.size()] = count;
  }

  private ByteBuffer reserve() {
    if (key.remaining() < Long.BYTES) {
      key = ByteBuffer.allocate(2 * key.capacity()).put(key.flip());
    }
    return key;
  }
}
