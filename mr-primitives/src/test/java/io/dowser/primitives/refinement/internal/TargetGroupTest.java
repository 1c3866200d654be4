package io.dowser.primitives.refinement.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.avro.Target;
import io.dowser.avro.TargetKind;
import io.dowser.kernel.Nulls;
import io.dowser.kernel.RowBlocks;
import io.dowser.kernel.RowMatrix;
import io.dowser.primitives.evidence.EvidenceSpace;
import io.dowser.primitives.refinement.Targets;
import io.dowser.testing.Rows;
import java.util.ArrayList;
import java.util.List;
import org.junit.Test;

public class TargetGroupTest {
  @Test
  public void aPairViolatesInAGroupTheTargetsThatItViolatesOneByOne() {
    for (int columns : new int[] {2, 8, 11, 70}) {
      List<Target> targets = new ArrayList<>(List.of(Targets.unique()));
      targets.addAll(Targets.constants(columns));
      compareOnRandomRows(targets, columns);

      targets.addAll(Targets.orders(columns));
      targets.add(new Target(TargetKind.SAME_ORDER, 1, 1));
      targets.add(new Target(TargetKind.OPPOSITE_ORDER, 1, 1));
      compareOnRandomRows(targets, columns);
    }
  }

  private static void compareOnRandomRows(List<Target> targets, int columns) {
    RowMatrix rows = RowMatrix.of(RowBlocks.of(0, Rows.random(1, 40, columns)), Nulls.DISTINCT);
    EvidenceSpace space = Targets.space(targets, columns);
    long[] evidence = new long[space.words()];
    for (TargetGroup group : TargetGroup.of(targets, space)) {
      for (int row = 1; row < rows.rows(); row++) {
        space.compare(rows, row - 1, row, evidence);

        assertThat(group.targetsOf(group.violated(group.all(), evidence, 0)))
            .isEqualTo(
                group.targetsOf(group.all()).stream()
                    .filter(target -> Targets.isViolated(target, space, evidence, 0))
                    .toList());
      }
    }
  }
}
