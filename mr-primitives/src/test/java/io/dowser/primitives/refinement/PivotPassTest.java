package io.dowser.primitives.refinement;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.avro.CoverRequest;
import io.dowser.avro.EvidenceBlock;
import io.dowser.avro.PivotRequest;
import io.dowser.avro.PivotShare;
import io.dowser.avro.Target;
import io.dowser.job.JobSpec;
import io.dowser.kernel.Meter;
import io.dowser.kernel.Nulls;
import io.dowser.kernel.RowBlocks;
import io.dowser.kernel.RowMatrix;
import io.dowser.primitives.cover.CoverProblem;
import io.dowser.primitives.evidence.AllPairs;
import io.dowser.primitives.evidence.EvidenceSets;
import io.dowser.primitives.evidence.EvidenceSpace;
import io.dowser.primitives.refinement.internal.PivotPass;
import io.dowser.table.Table;
import io.dowser.testing.MrUnit;
import io.dowser.testing.Rows;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.Rule;
import org.junit.Test;

public class PivotPassTest {
  @Rule public final MrUnit mrUnit = new MrUnit();

  @Test
  public void pivotMapperReportsOnlyPairsThatRefuteACandidate() throws IOException {
    // Within the first column's classes, column 1 always agrees and column 2 differs once.
    Table table = mrUnit.table(new int[][] {{1, 1, 1}, {1, 1, 2}, {2, 2, 3}, {2, 2, 3}});
    PivotRequest request = new PivotRequest(Targets.constants(3), 3);
    JobSpec job = CheckRefinement.pivotPass(table, request, new EvidenceSets(1), MrUnit.RESOURCES);

    List<MrUnit.Routed<EvidenceBlock>> sent =
        mrUnit.map(job, new PivotMapper(), List.of(new PivotShare(0, 0, 1)));

    assertThat(Rows.counts(sent.stream().map(MrUnit.Routed::value).toList()))
        .containsOnlyKeys(Rows.bits(2));
  }

  @Test
  public void evidenceOfThePassHasTheSameCoversAsThatOfAllPairs() {
    for (int seed = 0; seed < 300; seed++) {
      int columns = 2 + seed % 11;
      int[][] cells = Rows.random(seed, 5 + seed % 70, columns);
      // Most of these codes then share their lowest bits, which the pass compares first.
      for (int row = 0; seed % 7 < 3 && row < cells.length; row++) {
        cells[row] = Arrays.stream(cells[row]).map(code -> code * 64).toArray();
      }
      RowMatrix rows =
          RowMatrix.of(RowBlocks.of(0, cells), seed % 2 == 0 ? Nulls.EQUAL : Nulls.DISTINCT);
      List<Target> targets = new ArrayList<>(Targets.constants(columns));
      targets.addAll(
          seed % 3 == 0
              ? Targets.orders(columns)
              : seed % 3 == 1 ? List.of(Targets.unique()) : List.of());
      int maxSize = seed % 5 == 0 ? 2 : columns;
      EvidenceSpace space = Targets.space(targets, columns);
      EvidenceSets complete = new EvidenceSets(space.words());
      AllPairs pairs = new AllPairs(space, Meter.NONE);
      pairs.within(rows, IntStream.range(0, rows.rows()).toArray());
      pairs.drainTo(complete, any -> true);

      PivotPass pass =
          new PivotPass(
              columns,
              new PivotRequest(targets, maxSize),
              new EvidenceSets(space.words()),
              Meter.NONE);
      pass.run(rows, new PivotShare(PivotPass.NO_PIVOT, 0, 1));
      for (int unit = 0; unit < 2 * columns; unit++) {
        pass.run(rows, new PivotShare(unit / 2, unit % 2, 2));
      }

      CoverRequest request = new CoverRequest(space.toRecord(), targets, maxSize, 0L, false);
      assertThat(covers(CoverProblem.of(request, pass.found())))
          .as("seed %d", seed)
          .isEqualTo(covers(CoverProblem.of(request, complete)));
    }
  }

  @Test
  public void aShareThatHasEveryRowIsTestedToItsLastRow() {
    int[][] cells = new int[1000][];
    Arrays.setAll(cells, row -> new int[] {7, row == cells.length - 1 ? 1 : 0});
    PivotPass pass =
        new PivotPass(
            2, new PivotRequest(Targets.constants(2), 2), new EvidenceSets(1), Meter.NONE);

    for (int share = 0; share < 8; share++) {
      pass.run(RowMatrix.of(RowBlocks.of(0, cells), Nulls.EQUAL), new PivotShare(0, share, 8));
    }

    assertThat(pass.found().size()).isEqualTo(1);
    assertThat(pass.found().sets()[0]).isEqualTo(0b10);
  }

  private static Set<String> covers(CoverProblem problem) {
    Set<String> covers = new TreeSet<>();
    for (int index = 0; index < problem.targets(); index++) {
      problem
          .search(index)
          .run(
              () -> true,
              (target, columns, size, violations) ->
                  covers.add(target + " " + Rows.bits(Arrays.copyOf(columns, size))),
              Meter.NONE);
    }
    return covers;
  }
}
