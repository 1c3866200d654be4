package io.dowser.primitives.refinement.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.kernel.Nulls;
import io.dowser.kernel.RowBlocks;
import io.dowser.kernel.RowMatrix;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.Test;

public class ByteRowsTest {
  @Test
  public void theNearestRowIsAnotherOneWithTheFewestDifferences() {
    Random random = new Random(1);
    ByteRows bytes = new ByteRows(11, 64);
    for (int size : new int[] {64, 2, 8, 9, 37}) {
      int[][] rows =
          Stream.generate(() -> random.ints(11, 1, 4).toArray()).limit(size).toArray(int[][]::new);
      bytes.load(
          RowMatrix.of(RowBlocks.of(0, rows), Nulls.EQUAL),
          IntStream.range(0, size).toArray(),
          0,
          size);

      for (int[] row : rows) {
        int[] nearest = rows[bytes.nearest(Arrays.asList(rows).indexOf(row))];
        assertThat(nearest).isNotSameAs(row);
        assertThat(differences(row, nearest))
            .isEqualTo(
                Arrays.stream(rows)
                    .filter(other -> other != row)
                    .mapToLong(other -> differences(row, other))
                    .min()
                    .orElseThrow());
      }
    }
  }

  private static long differences(int[] one, int[] other) {
    return IntStream.range(0, one.length).filter(i -> one[i] != other[i]).count();
  }
}
