package io.dowser.primitives.sort;

import io.dowser.avro.ByteStringList;
import io.dowser.kernel.ByteStrings;
import io.dowser.primitives.sort.internal.KeySorter;
import java.util.Arrays;

/** Keys that cut the order into ranges. A range begins at its cut point. */
public final class CutPoints {
  private final ByteStrings cuts;
  private final long[] prefixes;

  private CutPoints(ByteStrings cuts) {
    this.cuts = cuts;
    this.prefixes = new long[cuts.size()];
    Arrays.setAll(prefixes, cut -> KeySorter.chunk(cuts, cut, 0));
  }

  public static CutPoints from(ByteStringList cuts) {
    return new CutPoints(ByteStrings.from(cuts));
  }

  /** Chooses cut points that split a sample of the keys into at most n equal ranges. */
  public static CutPoints choose(ByteStrings sample, int ranges) {
    int[] order = new KeySorter().sort(sample);
    ByteStrings cuts = new ByteStrings();
    for (int range = 1; range < ranges && order.length > 0; range++) {
      int cut = order[(int) ((long) range * order.length / ranges)];
      if (cuts.size() == 0 || sample.compare(cut, cuts, cuts.size() - 1) > 0) {
        cuts.add(sample, cut);
      }
    }
    return new CutPoints(cuts);
  }

  public int ranges() {
    return cuts.size() + 1;
  }

  /** Returns the range of one key of a list. */
  public int rangeOf(ByteStrings keys, int index) {
    long prefix = KeySorter.chunk(keys, index, 0);
    int low = 0;
    int high = prefixes.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      boolean reached =
          prefix == prefixes[middle]
              ? keys.compare(index, cuts, middle) >= 0
              : prefix > prefixes[middle];
      low = reached ? middle + 1 : low;
      high = reached ? high : middle;
    }
    return low;
  }

  public ByteStringList toRecord() {
    return cuts.toRecord();
  }
}
