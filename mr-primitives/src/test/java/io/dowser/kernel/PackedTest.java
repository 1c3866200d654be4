package io.dowser.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import org.junit.Test;

public class PackedTest {
  @Test
  public void keepsEveryWidthAndSign() {
    for (int bits = 0; bits < Long.SIZE; bits++) {
      long[] values = {5, 4 + (1L << bits), -(1L << bits), 5};
      assertThat(Packed.longs(Packed.of(values, 4))).isEqualTo(values);
    }
    int[] extremes = {Integer.MIN_VALUE, 0, Integer.MAX_VALUE};
    assertThat(Packed.ints(Packed.of(extremes))).isEqualTo(extremes);
    assertThat(Packed.ints(Packed.of())).isEmpty();
    assertThat(Packed.longs(Packed.zeros(2))).containsExactly(0, 0);
  }

  @Test
  public void hasTheDocumentedLayout() {
    assertThat(HexFormat.of().formatHex(Packed.of(258, 256).array()))
        .startsWith("02000000" + "01" + "0001000000000000" + "0200")
        .hasSize(2 * 23);
  }
}
