package io.dowser.primitives.sort;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.avro.EvidenceBlock;
import io.dowser.avro.KeyBlock;
import io.dowser.avro.RowBlock;
import io.dowser.job.JobSpec;
import io.dowser.job.RecordFiles;
import io.dowser.job.Resources;
import io.dowser.kernel.RowBlocks;
import io.dowser.kernel.internal.Bits;
import io.dowser.primitives.evidence.EvidenceSets;
import io.dowser.table.Table;
import io.dowser.testing.MrUnit;
import io.dowser.testing.Rows;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.junit.Rule;
import org.junit.Test;

public class SortTest {
  private static final Resources TINY = new Resources(3, 1L << 30, 1024, true);

  @Rule public final MrUnit mrUnit = new MrUnit();

  @Test
  public void evidenceComesOutBySizeWithItsCountsAdded() throws IOException {
    EvidenceSets sets = new EvidenceSets(2);
    new Random(1).longs(200).forEach(word -> sets.add(new long[] {word, word & 7}, 3));
    List<EvidenceBlock> twice = List.of(sets.toBlocks().get(0), sets.toBlocks().get(0));
    Path file = new Path(mrUnit.newFile().toURI());
    RecordFiles.write(new Configuration(false), file, twice);
    JobSpec job = Sort.evidenceBySize(new Configuration(false), List.of(file), TINY);

    List<EvidenceBlock> sorted =
        mrUnit.reduce(
            job, new EvidenceSortReducer(), mrUnit.map(job, new EvidenceSortMapper(), twice));

    EvidenceSets inOrder = new EvidenceSets(2);
    sorted.forEach(inOrder::add);
    assertThat(
            IntStream.range(0, inOrder.size())
                .map(set -> Bits.size(inOrder.get(set), 0, 2))
                .toArray())
        .hasSize(200)
        .isSorted();
    assertThat(Rows.counts(sorted)).isEqualTo(Rows.counts(twice));
  }

  @Test
  public void rowsComeOutInTotalOrderAcrossTheReducers() throws IOException {
    int[][] rows = Rows.random(2, 300, 9);
    Table table = mrUnit.table(rows).select(3, 8);
    JobSpec job = Sort.rows(new Configuration(false), table, TINY);

    List<MrUnit.Routed<KeyBlock>> shuffled =
        mrUnit.map(job, new RowSortMapper(), mrUnit.blocks(table));
    List<RowBlock> sorted = mrUnit.reduce(job, new RowSortReducer(), shuffled);

    assertThat(
            shuffled.stream().map(MrUnit.Routed::group).sorted().map(group -> group % 3).toList())
        .isSorted()
        .contains(0L, 1L, 2L);
    assertThat(
            sorted.stream()
                .flatMapToLong(block -> Arrays.stream(RowBlocks.rowIds(block)))
                .mapToObj(id -> (int) id)
                .toList())
        .isEqualTo(
            IntStream.range(0, 300)
                .boxed()
                .sorted(
                    Comparator.<Integer>comparingInt(row -> rows[row][3])
                        .thenComparingInt(row -> rows[row][8]))
                .toList());
  }
}
