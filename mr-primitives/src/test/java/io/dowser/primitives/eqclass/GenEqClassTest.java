package io.dowser.primitives.eqclass;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.avro.ClassCount;
import io.dowser.avro.ColumnSet;
import io.dowser.avro.EquivalenceClasses;
import io.dowser.avro.GroupBlock;
import io.dowser.avro.Intersection;
import io.dowser.avro.LargeClass;
import io.dowser.avro.RowBlock;
import io.dowser.job.JobSpec;
import io.dowser.job.Resources;
import io.dowser.kernel.Nulls;
import io.dowser.kernel.RowBlocks;
import io.dowser.kernel.RowMatrix;
import io.dowser.table.Table;
import io.dowser.testing.MrUnit;
import io.dowser.testing.Rows;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.Rule;
import org.junit.Test;

public class GenEqClassTest {
  /** The paper's table of four rows, with its letters as codes. */
  private static final int[][] ABCD = {{1, 1, 1, 1}, {2, 2, 1, 1}, {1, 3, 1, 2}, {2, 3, 2, 3}};

  private static final List<ColumnSet> SETS =
      List.of(
          new ColumnSet(0, List.of(0)),
          new ColumnSet(1, List.of(2)),
          new ColumnSet(2, List.of(2, 3)),
          new ColumnSet(3, List.of(0, 1)));

  @Rule public final MrUnit mrUnit = new MrUnit();

  @Test
  public void classMapperGivesThePapersPartitions() throws IOException {
    JobSpec job =
        GenEqClass.members(MrUnit.RESOURCES).listingLargeFrom(3).fromData(mrUnit.table(ABCD), SETS);

    List<SpecificRecord> output = mrUnit.mapOnly(job, new ClassMapper(), SETS);

    assertThat(members(output, 0)).containsExactly(List.of(0L, 2L), List.of(1L, 3L));
    assertThat(members(output, 1)).containsExactly(List.of(0L, 1L, 2L));
    assertThat(members(output, 2)).containsExactly(List.of(0L, 1L));
    assertThat(members(output, 3)).isEmpty();
    assertThat(
            MrUnit.only(ClassCount.class, output).stream()
                .flatMap(count -> count.getLarge().stream()))
        .containsExactly(new LargeClass(1, 3L));
  }

  @Test
  public void classMapperCountsWithoutListing() throws IOException {
    JobSpec job = GenEqClass.counts(MrUnit.RESOURCES).fromData(mrUnit.table(ABCD), SETS);

    List<SpecificRecord> output = mrUnit.mapOnly(job, new ClassMapper(), SETS);

    assertThat(output).hasOnlyElementsOfType(ClassCount.class);
    assertThat(GenEqClass.surpluses(MrUnit.only(ClassCount.class, output), 4))
        .containsExactly(2, 2, 1, 0);
  }

  @Test
  public void groupByGivesTheSameClassesFromManyBlocksAndBuckets() throws IOException {
    for (Nulls nulls : Nulls.values()) {
      Table table =
          mrUnit
              .table(Rows.random(1, 9, 4), Rows.random(2, 1, 4), Rows.random(3, 14, 4))
              .withNulls(nulls);
      GenEqClass primitive = GenEqClass.members(new Resources(2, 1L << 30, 512, true));
      List<SpecificRecord> expected =
          mrUnit.mapOnly(primitive.fromData(table, SETS), new ClassMapper(), SETS);
      JobSpec job = primitive.byGroupBy(table, SETS);

      List<MrUnit.Routed<GroupBlock>> shuffled =
          mrUnit.map(job, new GroupByMapper(), mrUnit.blocks(table));
      List<SpecificRecord> output = mrUnit.reduce(job, new GroupByReducer(), shuffled);

      assertThat(shuffled.stream().map(MrUnit.Routed::group).distinct())
          .hasSizeGreaterThan(SETS.size());
      for (ColumnSet set : SETS) {
        assertThat(members(output, set.getId()))
            .isNotEmpty()
            .isEqualTo(members(expected, set.getId()));
      }
      assertThat(GenEqClass.surpluses(MrUnit.only(ClassCount.class, output), 4))
          .isEqualTo(GenEqClass.surpluses(MrUnit.only(ClassCount.class, expected), 4));
    }
  }

  @Test
  public void intersectingPartitionsGivesWhatTheDataDoes() throws IOException {
    Table table = mrUnit.table(Rows.random(4, 30, 5));
    GenEqClass primitive = GenEqClass.members(new Resources(6, 1L << 30, 1 << 20, true));
    List<ColumnSet> singles =
        IntStream.range(0, 5).mapToObj(column -> new ColumnSet(column, List.of(column))).toList();
    List<Intersection> wanted =
        IntStream.range(0, 25)
            .filter(id -> id / 5 < id % 5)
            .mapToObj(id -> new Intersection(id, id / 5, id % 5))
            .toList();
    List<ColumnSet> pairs =
        wanted.stream()
            .map(pair -> new ColumnSet(pair.getId(), List.of(pair.getFirst(), pair.getSecond())))
            .toList();
    List<SpecificRecord> stored =
        mrUnit.mapOnly(primitive.fromData(table, singles), new ClassMapper(), singles);
    JobSpec job = primitive.byIntersection(table, List.of(), 0, wanted);

    List<SpecificRecord> output =
        mrUnit.reduce(
            job,
            new IntersectReducer(),
            mrUnit.map(job, new IntersectMapper(), MrUnit.only(EquivalenceClasses.class, stored)));

    assertThat(output)
        .containsExactlyInAnyOrderElementsOf(output.stream().distinct().toList())
        .hasSize(2 * wanted.size());
    List<SpecificRecord> expected =
        mrUnit.mapOnly(primitive.fromData(table, pairs), new ClassMapper(), pairs);
    wanted.forEach(
        pair ->
            assertThat(members(output, pair.getId())).isEqualTo(members(expected, pair.getId())));
  }

  @Test
  public void labelsLinePartitionsUpBesideTheTable() throws IOException {
    Table table = mrUnit.table(ABCD);
    GenEqClass primitive = GenEqClass.members(new Resources(2, 1L << 30, 256, true));
    List<SpecificRecord> input =
        new ArrayList<>(mrUnit.mapOnly(primitive.fromData(table, SETS), new ClassMapper(), SETS));
    input.addAll(mrUnit.blocks(table));
    JobSpec job = primitive.labels(table.select(3), List.of(), List.of(2, 0));

    List<RowBlock> blocks =
        mrUnit.reduce(job, new LabelReducer(), mrUnit.map(job, new LabelMapper(), input));

    assertThat(blocks).hasSize(2);
    RowMatrix rows = new RowMatrix(3, Nulls.EQUAL, 4);
    blocks.forEach(rows::add);
    assertThat(rows.column(0)).containsExactly(1, 1, 2, 3);
    assertThat(rows.column(1)).containsExactly(1, 1, 3, 4);
    assertThat(rows.column(2)).containsExactly(1, 2, 1, 2);
  }

  @Test
  public void splitterTakesCodesFarApart() {
    int far = Integer.MAX_VALUE - 2;
    RowMatrix rows =
        RowMatrix.of(RowBlocks.of(0, new int[][] {{far}, {0}, {7}, {far}, {0}}), Nulls.DISTINCT);

    Classes classes = new ClassSplitter().partition(rows, 0);

    assertThat(classes.count()).isEqualTo(1);
    assertThat(Arrays.copyOf(classes.rows(), classes.size())).containsExactly(0, 3);
  }

  static List<List<Long>> members(List<SpecificRecord> output, int set) {
    return Partitions.members(
        MrUnit.only(EquivalenceClasses.class, output).stream()
            .filter(part -> part.getSet() == set)
            .toList());
  }
}
