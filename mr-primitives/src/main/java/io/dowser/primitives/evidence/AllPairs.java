package io.dowser.primitives.evidence;

import io.dowser.kernel.Meter;
import io.dowser.kernel.RowMatrix;
import io.dowser.kernel.internal.Tally;
import io.dowser.primitives.join.PairVisitor;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Counts the evidence of the pairs that a join hands it. Only distinct patterns are expanded. */
public final class AllPairs implements PairVisitor {
  /** Patterns of up to so many bits are counted in an array and need no hashing. */
  private static final int DIRECT_BITS = 18;

  private final EvidenceSpace space;
  private final Tally tally;
  private final Tile tile;
  private final long[] directCounts;
  private EvidenceSets patterns;
  private final long[] pattern;

  private int handedOut;

  public AllPairs(EvidenceSpace space, Meter meter) {
    this(space, meter, DIRECT_BITS);
  }

  /** Returns a kernel whose sets are taken with {@link #forEachNew} while it works. */
  public static AllPairs incremental(EvidenceSpace space, Meter meter) {
    return new AllPairs(space, meter, 0);
  }

  private AllPairs(EvidenceSpace space, Meter meter, int directBits) {
    this.space = space;
    this.tally = new Tally(meter);
    this.tile = new Tile(space);
    this.directCounts = new long[tile.bits() <= directBits ? 1 << tile.bits() : 0];
    this.pattern = new long[tile.lanes().length / 2];
    this.patterns = new EvidenceSets(pattern.length);
  }

  @Override
  public void within(RowMatrix matrix, int[] rows) {
    for (int from = 0; from < rows.length; from += Tile.ROWS) {
      int size = Math.min(Tile.ROWS, rows.length - from);
      tile.load(matrix, rows, from, size);
      for (int at = from + 1; at < rows.length; at++) {
        count(matrix, rows[at], Math.min(size, at - from));
      }
    }
  }

  @Override
  public void between(RowMatrix matrix, int[] left, int[] right) {
    for (int from = 0; from < right.length; from += Tile.ROWS) {
      int size = Math.min(Tile.ROWS, right.length - from);
      tile.load(matrix, right, from, size);
      for (int row : left) {
        count(matrix, row, size);
      }
    }
  }

  /**
   * Adds the sets so far that pass a test to {@code target}, in both directions if the space has
   * them, and starts afresh.
   */
  public void drainTo(EvidenceSets target, Predicate<long[]> wanted) {
    for (int bits = 0; bits < directCounts.length; bits++) {
      if (directCounts[bits] != 0) {
        patterns.add(new long[] {bits}, directCounts[bits]);
        directCounts[bits] = 0;
      }
    }
    for (int i = 0; i < patterns.size(); i++) {
      long[] evidence = tile.expand(patterns.sets(), i * pattern.length);
      if (wanted.test(evidence)) {
        space.addPair(evidence, patterns.count(i), target);
      }
    }
    patterns = new EvidenceSets(pattern.length);
    tally.flush();
  }

  /** Hands out the sets that have come for the first time since the last call. */
  public void forEachNew(Consumer<long[]> consumer) {
    for (; handedOut < patterns.size(); handedOut++) {
      consumer.accept(tile.expand(patterns.sets(), handedOut * pattern.length));
    }
  }

  private void count(RowMatrix matrix, int row, int size) {
    tile.compare(matrix, row, size);
    int[][] lanes = tile.lanes();
    if (directCounts.length > 0) {
      for (int j = 0; j < size; j++) {
        directCounts[lanes[0][j]]++;
      }
    } else {
      for (int j = 0; j < size; j++) {
        for (int word = 0; word < pattern.length; word++) {
          pattern[word] =
              Integer.toUnsignedLong(lanes[2 * word][j])
                  | (long) lanes[2 * word + 1][j] << Integer.SIZE;
        }
        patterns.add(pattern, 1);
      }
    }
    tally.add((long) size * space.size());
  }
}
