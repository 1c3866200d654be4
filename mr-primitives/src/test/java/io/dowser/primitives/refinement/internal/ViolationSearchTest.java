package io.dowser.primitives.refinement.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.avro.Comparison;
import io.dowser.avro.Denial;
import io.dowser.avro.EvidenceRequest;
import io.dowser.avro.Operands;
import io.dowser.avro.Relation;
import io.dowser.kernel.Meter;
import io.dowser.kernel.Nulls;
import io.dowser.kernel.RowBlocks;
import io.dowser.kernel.RowMatrix;
import io.dowser.primitives.evidence.EvidenceSpace;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.Test;

public class ViolationSearchTest {
  private static final int ROWS = 600;

  /**
   * Column 0 is even and column 1 odd, so that a planted value makes the only pair with t.0 = s.1.
   */
  @Test
  public void findsTheOnlyPairThatBreaksAConstraintAcrossColumnsWhereverItLies() {
    EvidenceSpace space =
        EvidenceSpace.from(
            new EvidenceRequest(
                List.of(
                    new Comparison(0, 1, Operands.TS, true),
                    new Comparison(1, 0, Operands.TS, true)),
                true));
    List<Denial> denials = List.of(new Denial(List.of(0), List.of(Relation.EQUAL)));
    Random random = new Random(1);
    for (int round = 0; round <= 100; round++) {
      int[][] rows =
          IntStream.range(0, ROWS)
              .mapToObj(row -> new int[] {2 + 2 * row, 1 + 2 * random.nextInt(ROWS)})
              .toArray(int[][]::new);
      int[] planted = random.ints(0, ROWS).distinct().limit(2).toArray();
      if (round > 0) {
        rows[planted[0]][1] = rows[planted[1]][0];
      }
      ViolationSearch search = new ViolationSearch(space, denials, Meter.NONE);

      search.within(
          RowMatrix.of(RowBlocks.of(0, rows), Nulls.EQUAL), IntStream.range(0, ROWS).toArray());

      assertThat(search.found().size()).as("round %d", round).isEqualTo(round == 0 ? 0 : 2);
    }
  }
}
