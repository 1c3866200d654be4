package io.dowser.primitives.evidence;

import io.dowser.avro.EvidenceBlock;
import io.dowser.kernel.Packed;
import io.dowser.kernel.internal.Numbers;
import io.dowser.kernel.internal.TupleIndex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Distinct evidence sets in memory, each with the number of pairs that gave it. */
public final class EvidenceSets {
  private static final int BLOCK_WORDS = 1 << 16;

  private final TupleIndex sets;
  private long[] counts = new long[16];

  public EvidenceSets(int words) {
    sets = new TupleIndex(words);
  }

  public int words() {
    return sets.words();
  }

  public int size() {
    return sets.size();
  }

  /** Returns the array itself: set i takes the words from i * words. */
  public long[] sets() {
    return sets.tuples();
  }

  /** Returns a copy of one set. */
  public long[] get(int index) {
    return Arrays.copyOfRange(sets(), index * words(), (index + 1) * words());
  }

  public long count(int index) {
    return counts[index];
  }

  public void add(long[] set, long count) {
    add(set, 0, count);
  }

  /** Adds the set that stands at an offset of an array. */
  public void add(long[] source, int offset, long count) {
    int index = sets.add(source, offset);
    if (index == counts.length) {
      counts = Arrays.copyOf(counts, Numbers.grown(index, index + 1L));
    }
    counts[index] += count;
  }

  public void add(EvidenceBlock block) {
    long[] added = Packed.longs(block.getSets());
    long[] addedCounts = Packed.longs(block.getCounts());
    for (int i = 0; i < addedCounts.length; i++) {
      add(added, i * words(), addedCounts[i]);
    }
  }

  /** Returns the sets as records, in the order in which they first came. */
  public List<EvidenceBlock> toBlocks() {
    List<EvidenceBlock> blocks = new ArrayList<>();
    int step = Math.max(1, BLOCK_WORDS / words());
    for (int from = 0; from < size(); from += step) {
      int to = Math.min(size(), from + step);
      long[] words = Arrays.copyOfRange(sets(), from * words(), to * words());
      long[] pairs = Arrays.copyOfRange(counts, from, to);
      blocks.add(
          new EvidenceBlock(
              words(), Packed.of(words, words.length), Packed.of(pairs, pairs.length)));
    }
    return blocks;
  }
}
