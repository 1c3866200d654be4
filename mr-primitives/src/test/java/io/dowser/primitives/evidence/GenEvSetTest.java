package io.dowser.primitives.evidence;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.avro.ClassCount;
import io.dowser.avro.ColumnSet;
import io.dowser.avro.Comparison;
import io.dowser.avro.EvidenceBlock;
import io.dowser.avro.EvidenceRequest;
import io.dowser.avro.JoinBlock;
import io.dowser.avro.JoinForm;
import io.dowser.avro.JoinRole;
import io.dowser.avro.Operands;
import io.dowser.avro.Window;
import io.dowser.avro.WindowEvidence;
import io.dowser.job.JobSpec;
import io.dowser.job.Resources;
import io.dowser.kernel.Meter;
import io.dowser.kernel.Nulls;
import io.dowser.kernel.RowBlocks;
import io.dowser.kernel.RowMatrix;
import io.dowser.primitives.eqclass.ClassMapper;
import io.dowser.primitives.evidence.internal.LastColumns;
import io.dowser.primitives.join.ClassJoinMapper;
import io.dowser.primitives.join.Join;
import io.dowser.primitives.join.JoinMapper;
import io.dowser.table.Table;
import io.dowser.testing.MrUnit;
import io.dowser.testing.Rows;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.Rule;
import org.junit.Test;

public class GenEvSetTest {
  @Rule public final MrUnit mrUnit = new MrUnit();

  @Test
  public void evidenceReducerGivesThePapersDifferenceSets() throws IOException {
    int[][] abcd = {{1, 1, 1, 1}, {2, 2, 1, 1}, {1, 3, 1, 2}, {2, 3, 2, 3}};

    assertThat(allPairs(abcd, Nulls.EQUAL))
        .containsOnlyKeys(
            Rows.bits(0, 1),
            Rows.bits(0, 1, 3),
            Rows.bits(0, 1, 2, 3),
            Rows.bits(1, 3),
            Rows.bits(1, 2, 3),
            Rows.bits(0, 2, 3));
  }

  @Test
  public void evidenceReducerCountsEveryPairAtAnyWidth() throws IOException {
    for (int columns : new int[] {1, 18, 19, 32, 33, 64, 65, 129}) {
      for (Nulls nulls : Nulls.values()) {
        int[][] rows = Rows.random(columns, 30, columns);
        assertThat(allPairs(rows, nulls)).isEqualTo(Rows.differences(rows, nulls));
      }
    }
  }

  @Test
  public void tilesJoinAcrossTheirEdges() throws IOException {
    int[][] rows = Rows.random(3, 2 * Tile.ROWS + 300, 3);

    assertThat(allPairs(rows, Nulls.DISTINCT)).isEqualTo(Rows.differences(rows, Nulls.DISTINCT));
  }

  @Test
  public void tilesAgreeWithSinglePairsOnEveryKindOfComparison() {
    List<Comparison> comparisons = new ArrayList<>();
    for (int left = 0; left < 6; left++) {
      for (int right = 0; right < 6; right++) {
        for (Operands operands : left < right ? List.of(Operands.values()) : List.of(Operands.TS)) {
          comparisons.add(new Comparison(left, right, operands, (left + right) % 3 > 0));
        }
      }
    }
    EvidenceSpace space = EvidenceSpace.from(new EvidenceRequest(comparisons, true));
    for (Nulls nulls : Nulls.values()) {
      RowMatrix rows = RowMatrix.of(RowBlocks.of(0, Rows.random(5, 25, 6)), nulls);
      EvidenceSets expected = new EvidenceSets(space.words());
      long[] set = new long[space.words()];
      for (int pair = 0; pair < 25 * 25; pair++) {
        if (pair / 25 != pair % 25) {
          space.compare(rows, pair / 25, pair % 25, set);
          expected.add(set, 1);
        }
      }
      AllPairs pairs = new AllPairs(space, Meter.NONE);
      EvidenceSets found = new EvidenceSets(space.words());

      pairs.within(rows, IntStream.range(0, 25).toArray());
      pairs.drainTo(found, any -> true);

      assertThat(Rows.counts(found)).isEqualTo(Rows.counts(expected));
    }
  }

  @Test
  public void sampleMapperComparesNeighboursInItsFirstBlock() throws IOException {
    Table table =
        mrUnit.table(
            new int[][] {{1, 1, 1}, {2, 2, 2}, {1, 3, 1}}, new int[][] {{4, 4, 4}, {5, 4, 5}});
    JobSpec job = GenEvSet.sample(table, EvidenceSpace.differences(3), MrUnit.RESOURCES);

    List<MrUnit.Routed<EvidenceBlock>> sent =
        mrUnit.map(job, new SampleMapper(), mrUnit.blocks(table));

    assertThat(Rows.counts(sent.stream().map(MrUnit.Routed::value).toList()))
        .containsOnlyKeys(Rows.bits(1));
  }

  @Test
  public void sampleMapperAddsThePairsOfTheLastColumnsIfAsked() throws IOException {
    Table table = mrUnit.table(new int[][] {{1, 1, 1}, {2, 2, 2}, {1, 3, 1}});
    JobSpec job =
        GenEvSet.sample(table, EvidenceSpace.differences(3), MrUnit.RESOURCES)
            .set(LastColumns.WANTED, true);

    List<MrUnit.Routed<EvidenceBlock>> sent =
        mrUnit.map(job, new SampleMapper(), mrUnit.blocks(table));

    assertThat(Rows.counts(sent.stream().map(MrUnit.Routed::value).toList()))
        .containsOnlyKeys(Rows.bits(1), Rows.bits(0, 1, 2));
  }

  @Test
  public void disDedupCountsEachPairThatSharesAClassOnce() throws IOException {
    int[][] rows = Rows.random(8, 150, 9);
    for (Nulls nulls : Nulls.values()) {
      Table table =
          mrUnit.table(Arrays.copyOf(rows, 70), Arrays.copyOfRange(rows, 70, 150)).withNulls(nulls);
      Resources resources =
          new Resources(
              nulls == Nulls.EQUAL ? 12 : 2, 1L << 30, nulls == Nulls.EQUAL ? 1 << 20 : 4000, true);
      List<ColumnSet> columns =
          IntStream.range(0, 9).mapToObj(column -> new ColumnSet(column, List.of(column))).toList();
      List<ClassCount> counts =
          MrUnit.only(
              ClassCount.class,
              mrUnit.mapOnly(
                  Join.largeClasses(table, resources).fromData(table, columns),
                  new ClassMapper(),
                  columns));
      Map<BitSet, Long> expected = Rows.differences(rows, nulls);
      expected.keySet().removeIf(differing -> differing.cardinality() == 9);
      for (JoinForm form : List.of(JoinForm.TRIANGLE, JoinForm.NESTED_LOOP)) {
        JobSpec job =
            GenEvSet.of(
                Join.withinClasses(table, counts, form, resources), EvidenceSpace.differences(9));

        List<MrUnit.Routed<JoinBlock>> shuffled =
            mrUnit.map(job, new ClassJoinMapper(), mrUnit.blocks(table));

        assertThat(shuffled)
            .as("a large class is joined in several cells")
            .anyMatch(routed -> routed.value().getRole() == JoinRole.STREAMED);
        assertThat(Rows.counts(mrUnit.reduce(job, new EvidenceReducer(), shuffled)))
            .isEqualTo(expected);
      }
    }
  }

  @Test
  public void windowReducerKeepsEachColumnsEvidenceApart() throws IOException {
    Table table = mrUnit.table(new int[][] {{1, 1, 1}, {1, 2, 2}, {1, 1, 3}, {2, 3, 4}});
    JobSpec job =
        GenEvSet.windows(
            table,
            List.of(new Window(0, 2, 2), new Window(1, 1, 1)),
            List.of(),
            EvidenceSpace.differences(3),
            MrUnit.RESOURCES);

    List<WindowEvidence> found =
        mrUnit.reduce(
            job, new WindowReducer(), mrUnit.map(job, new ClassJoinMapper(), mrUnit.blocks(table)));

    assertThat(found).extracting(WindowEvidence::getColumn).containsExactly(0, 1);
    assertThat(found)
        .allSatisfy(
            each ->
                assertThat(Rows.counts(List.of(each.getEvidence())))
                    .isEqualTo(Map.of(Rows.bits(2), 1L)));
  }

  @Test
  public void mergeReducerAddsUpEqualSets() throws IOException {
    EvidenceSets first = new EvidenceSets(1);
    first.add(new long[] {0b01}, 2);
    EvidenceSets second = new EvidenceSets(1);
    second.add(new long[] {0b11}, 1);
    second.add(new long[] {0b01}, 1L << 40);
    JobSpec job =
        EvidenceMergeReducer.addTo(
            JobSpec.of(SampleMapper.class, MrUnit.RESOURCES), EvidenceSpace.differences(2));

    List<EvidenceBlock> merged =
        mrUnit.reduce(
            job,
            new EvidenceMergeReducer(),
            Stream.of(first, second)
                .map(sets -> new MrUnit.Routed<>(0, 0, sets.toBlocks().get(0)))
                .toList());

    assertThat(merged).hasSize(1);
    assertThat(Rows.counts(merged))
        .isEqualTo(Map.of(Rows.bits(0), 2 + (1L << 40), Rows.bits(0, 1), 1L));
  }

  private Map<BitSet, Long> allPairs(int[][] rows, Nulls nulls) throws IOException {
    Table table = mrUnit.table(rows).withNulls(nulls);
    JobSpec job =
        GenEvSet.of(
            Join.triangle(table, MrUnit.RESOURCES), EvidenceSpace.differences(rows[0].length));
    return Rows.counts(
        mrUnit.reduce(
            job, new EvidenceReducer(), mrUnit.map(job, new JoinMapper(), mrUnit.blocks(table))));
  }
}
