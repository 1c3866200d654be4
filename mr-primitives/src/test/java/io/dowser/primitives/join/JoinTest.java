package io.dowser.primitives.join;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.avro.JoinLoad;
import io.dowser.avro.RowBlock;
import io.dowser.avro.Window;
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
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.Rule;
import org.junit.Test;

public class JoinTest {
  @Rule public final MrUnit mrUnit = new MrUnit();

  /** Notes each pair that it is given, by its rows' ids. */
  private static final class PairReducer extends JoinReducer<RowBlock> implements PairVisitor {
    final List<Set<Long>> pairs = new ArrayList<>();

    @Override
    protected PairVisitor visitor(int column) {
      return this;
    }

    @Override
    public void within(RowMatrix matrix, int[] rows) {
      for (int i = 1; i < rows.length; i++) {
        between(matrix, new int[] {rows[i]}, Arrays.copyOf(rows, i));
      }
    }

    @Override
    public void between(RowMatrix matrix, int[] left, int[] right) {
      for (int t : left) {
        Arrays.stream(right).forEach(s -> pairs.add(Set.of(matrix.id(t), matrix.id(s))));
      }
    }
  }

  @Test
  public void triangleAndNestedLoopJoinEachPairOnce() throws IOException {
    for (JoinLayout layout :
        List.of(JoinLayout.triangle(1), JoinLayout.triangle(4), JoinLayout.nestedLoop(5))) {
      assertThat(pairs(layout)).hasSize(40 * 39 / 2).doesNotHaveDuplicates();
    }
  }

  @Test
  public void roundsOfGroupPairsTogetherJoinEachPairOnce() throws IOException {
    List<Set<Long>> first = pairs(JoinLayout.groupPairs(3, List.of(4L, 0L)));
    List<Set<Long>> rest = pairs(JoinLayout.groupPairs(3, List.of(1L, 2L, 3L, 5L)));

    assertThat(first).isNotEmpty();
    assertThat(Stream.concat(first.stream(), rest.stream()))
        .hasSize(40 * 39 / 2)
        .doesNotHaveDuplicates();
  }

  @Test
  public void aTriangleCellGetsAboutTheLeastPossibleInput() throws IOException {
    int rows = 20_000;
    int workers = 55;
    Table table = mrUnit.table(Rows.random(1, rows, 2));
    JobSpec job =
        Join.triangle(table, new Resources(workers, 1L << 30, 1 << 20, true))
            .into(PairReducer.class);

    Map<Long, Integer> inputs =
        mrUnit.map(job, new JoinMapper(), mrUnit.blocks(table)).stream()
            .collect(
                Collectors.toMap(
                    MrUnit.Routed::group,
                    routed -> routed.value().getRows().getRows(),
                    Integer::sum));

    assertThat(inputs).hasSize(workers);
    assertThat((double) Collections.max(inputs.values()))
        .isCloseTo(
            rows * Math.sqrt(2.0 / workers), org.assertj.core.data.Percentage.withPercentage(12));
  }

  @Test
  public void pairCountReducerCountsCellsAndPairs() throws IOException {
    Table table = mrUnit.table(Rows.random(1, 40, 2));
    JobSpec job = Join.nestedLoop(table, MrUnit.RESOURCES).into(PairCountReducer.class);

    assertThat(
            mrUnit.reduce(
                job,
                new PairCountReducer(),
                mrUnit.map(job, new JoinMapper(), mrUnit.blocks(table))))
        .containsExactly(new JoinLoad(4L, 780L));
  }

  @Test
  public void aSmallBudgetMakesTheTriangleLarger() {
    assertThat(JoinLayout.side(2, 1000, 1000)).isEqualTo(2);
    assertThat(JoinLayout.side(2, 1000, 30)).isEqualTo(34);
  }

  @Test
  public void windowPairsNeighboursWithinClasses() {
    RowMatrix rows =
        RowMatrix.of(RowBlocks.of(0, new int[][] {{1, 9}, {2, 1}, {1, 2}, {1, 5}}), Nulls.EQUAL);
    List<List<Integer>> near = new ArrayList<>();
    List<List<Integer>> far = new ArrayList<>();

    new WindowJoin(rows).join(new Window(0, 1, 1), (t, s) -> near.add(List.of(t, s)));
    new WindowJoin(rows).join(new Window(0, 2, 5), (t, s) -> far.add(List.of(t, s)));

    assertThat(near).containsExactly(List.of(2, 3), List.of(3, 0));
    assertThat(far).containsExactly(List.of(2, 0));
  }

  private List<Set<Long>> pairs(JoinLayout layout) throws IOException {
    Table table = mrUnit.table(Rows.random(1, 25, 2), Rows.random(2, 15, 2));
    JobSpec job =
        Join.of(table, layout, new Resources(2, 1L << 30, 256, true)).into(PairReducer.class);
    PairReducer reducer = new PairReducer();
    mrUnit.reduce(job, reducer, mrUnit.map(job, new JoinMapper(), mrUnit.blocks(table)));
    return reducer.pairs;
  }
}
