package io.dowser.primitives.sort.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.kernel.ByteStrings;
import io.dowser.kernel.internal.Lists;
import io.dowser.primitives.sort.CutPoints;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.Test;

public class KeySorterTest {
  @Test
  public void sortsAndRanksAsUnsignedBytes() {
    KeySorter sorter = new KeySorter();
    for (int size : new int[] {0, 1, 33, 5000}) {
      ByteStrings keys = randomKeys(size);
      List<Integer> expected =
          IntStream.range(0, size)
              .boxed()
              .sorted((a, b) -> Arrays.compareUnsigned(keys.get(a), keys.get(b)))
              .toList();
      List<String> distinct =
          expected.stream().map(key -> HexFormat.of().formatHex(keys.get(key))).distinct().toList();

      assertThat(Lists.of(sorter.sort(keys))).isEqualTo(expected);
      int[] ranks = sorter.rank(keys).ranks();
      for (int key = 0; key < size; key++) {
        assertThat(distinct.get(ranks[key])).isEqualTo(HexFormat.of().formatHex(keys.get(key)));
      }
    }
  }

  @Test
  public void keysMayShareAVeryLongBeginning() {
    ByteStrings keys = new ByteStrings();
    keys.add(new byte[2_000_001]);
    keys.add(new byte[2_000_000]);

    assertThat(new KeySorter().sort(keys)).containsExactly(1, 0);
  }

  @Test
  public void cutPointsKeepTheOrderAndEqualKeysTogether() {
    ByteStrings keys = randomKeys(2000);
    CutPoints cuts = CutPoints.choose(keys, 10);
    int[] order = new KeySorter().sort(keys);

    assertThat(Arrays.stream(order).map(key -> cuts.rangeOf(keys, key)).toArray())
        .isSorted()
        .contains(0, 9);
    for (int i = 1; i < order.length; i++) {
      if (keys.compare(order[i], keys, order[i - 1]) == 0) {
        assertThat(cuts.rangeOf(keys, order[i])).isEqualTo(cuts.rangeOf(keys, order[i - 1]));
      }
    }
  }

  /** Returns keys with many ties, zeros and high bytes, of lengths around the sorter's chunks. */
  static ByteStrings randomKeys(int size) {
    Random random = new Random(size);
    ByteStrings keys = new ByteStrings();
    for (int i = 0; i < size; i++) {
      byte[] key = new byte[random.nextInt(17)];
      for (int at = 0; at < key.length; at++) {
        key[at] = (byte) (random.nextInt(4) == 0 ? 0x7F + random.nextInt(2) : 0);
      }
      keys.add(key);
    }
    return keys;
  }
}
