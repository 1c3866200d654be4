package io.dowser.primitives.evidence.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.kernel.Nulls;
import io.dowser.kernel.RowBlocks;
import io.dowser.kernel.RowMatrix;
import io.dowser.primitives.evidence.EvidenceSets;
import io.dowser.primitives.evidence.EvidenceSpace;
import io.dowser.testing.Rows;
import java.util.BitSet;
import java.util.Set;
import org.junit.Test;

public class LastColumnsTest {
  @Test
  public void eachColumnGetsARealPairThatAgreesOnTheMostLastColumns() {
    for (int seed = 0; seed < 100; seed++) {
      int columns = 1 + seed % 9;
      int[][] rows = Rows.random(seed, 1 + seed, columns);
      Nulls nulls = seed % 2 == 0 ? Nulls.EQUAL : Nulls.DISTINCT;
      EvidenceSets evidence = new EvidenceSets(1);

      new LastColumns(
              RowMatrix.of(RowBlocks.of(0, rows), nulls), EvidenceSpace.differences(columns))
          .compare(evidence);

      Set<BitSet> found = Rows.counts(evidence.toBlocks()).keySet();
      Set<BitSet> all = Rows.differences(rows, nulls).keySet();
      assertThat(found).isSubsetOf(all);
      for (int column = 0; column < columns; column++) {
        assertThat(agreeFrom(found, column)).as("seed %d", seed).isEqualTo(agreeFrom(all, column));
      }
    }
  }

  /** Returns the least column from which a pair that differs on one agrees on all others. */
  private static int agreeFrom(Set<BitSet> differences, int column) {
    int least = Integer.MAX_VALUE;
    for (BitSet set : differences) {
      if (set.get(column)) {
        BitSet others = (BitSet) set.clone();
        others.clear(column);
        least = Math.min(least, others.length());
      }
    }
    return least;
  }
}
