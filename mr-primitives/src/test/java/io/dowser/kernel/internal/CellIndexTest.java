package io.dowser.kernel.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.kernel.ByteStrings;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.Test;

public class CellIndexTest {
  /** The characters at both ends of those that fit half a byte, and their neighbours. */
  private static final String EDGES = ",-.09;<=\0\u00ad";

  @Test
  public void cellsThatDifferInOneByteOrInTheirLengthGetDifferentNumbers() {
    Random random = new Random(1);
    CellIndex index = new CellIndex();
    Map<String, Integer> expected = new HashMap<>();
    for (int round = 0; round < 20; round++) {
      ByteStrings cells = new ByteStrings();
      int[] numbers = new int[5000];
      for (int i = 0; i < numbers.length; i++) {
        char[] cell = new char[random.nextInt(20)];
        Arrays.fill(cell, EDGES.charAt(random.nextInt(EDGES.length())));
        for (int change = random.nextInt(3); change > 0 && cell.length > 0; change--) {
          cell[random.nextInt(cell.length)] = EDGES.charAt(random.nextInt(EDGES.length()));
        }
        cells.add(new String(cell).getBytes(ISO_8859_1));
        numbers[i] = expected.computeIfAbsent(new String(cell), unused -> expected.size());
      }

      assertThat(index.add(cells)).isEqualTo(numbers);
      if (round == 3) {
        index.reserve(30_000, 100);
      }
    }
    expected.forEach(
        (cell, number) ->
            assertThat(index.cells().get(number)).isEqualTo(cell.getBytes(ISO_8859_1)));
  }
}
