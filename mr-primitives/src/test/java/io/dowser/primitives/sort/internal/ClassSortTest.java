package io.dowser.primitives.sort.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.kernel.Nulls;
import io.dowser.kernel.RowBlocks;
import io.dowser.kernel.RowMatrix;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.Test;

public class ClassSortTest {
  @Test
  public void classesOfAnySizeComeInTheOrderOfTheirCodesWithoutTheirNulls() {
    Random random = new Random(1);
    int[] bounds = {2, 256, 257, 70_000, Integer.MAX_VALUE};
    int[][] cells =
        Stream.generate(() -> IntStream.of(bounds).map(random::nextInt).toArray())
            .limit(700)
            .toArray(int[][]::new);
    RowMatrix matrix = RowMatrix.of(RowBlocks.of(0, cells), Nulls.DISTINCT);
    int[] rows = IntStream.range(0, cells.length).toArray();
    ClassSort sorted = new ClassSort();
    for (int end : new int[] {5, 70, 66, 300, 20, 700, 140}) {
      for (int column = 0; column < bounds.length; column++) {
        int own = column;
        List<Integer> expected =
            IntStream.range(3, end)
                .filter(row -> cells[row][own] != 0)
                .boxed()
                .sorted(Comparator.comparingInt(row -> cells[row][own]))
                .toList();

        sorted.sort(matrix, column, rows, 3, end);

        assertThat(IntStream.range(0, sorted.size()).map(sorted::row)).isEqualTo(expected);
        assertThat(IntStream.range(0, sorted.size()).map(sorted::code))
            .isEqualTo(expected.stream().map(row -> cells[row][own]).toList());
      }
    }
  }
}
