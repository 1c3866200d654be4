package io.dowser.table.internal.align;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.avro.DictionaryPage;
import io.dowser.avro.RowBlock;
import io.dowser.avro.SharedRange;
import io.dowser.job.JobSpec;
import io.dowser.job.RecordFiles;
import io.dowser.kernel.ByteStrings;
import io.dowser.kernel.RowBlocks;
import io.dowser.table.Table;
import io.dowser.testing.MrUnit;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.junit.Rule;
import org.junit.Test;

public class SharedDictionaryTest {
  @Rule public final MrUnit mrUnit = new MrUnit();

  @Test
  public void codesOfDifferentColumnsCompareAsTheirValuesDo() throws IOException {
    Table table = mrUnit.table(new int[][] {{1, 2, 1}, {2, 0, 1}, {3, 1, 1}});
    List<DictionaryPage> pages = List.of(page(0, 10, 20, 30), page(1, 20, 25), page(2, 31));
    JobSpec align = SharedDictionary.alignJob(new Configuration(false), table, MrUnit.RESOURCES);

    List<SpecificRecord> shared =
        mrUnit.reduce(align, new AlignReducer(), mrUnit.map(align, new AlignMapper(), pages));

    SharedDictionary dictionary = new SharedDictionary(MrUnit.only(SharedRange.class, shared));
    assertThat(dictionary.areComparable(table, 1, 0)).isTrue();
    assertThat(dictionary.areComparable(table, 0, 2)).isFalse();

    List<Path> files = List.of(new Path(mrUnit.newFile().toURI()));
    RecordFiles.write(new Configuration(false), files.get(0), shared);
    RowBlock block =
        mrUnit
            .mapOnly(
                SharedDictionary.realignJob(table, files, files, MrUnit.RESOURCES),
                new RealignMapper(),
                mrUnit.blocks(table))
            .get(0);

    assertThat(RowBlocks.column(block, 0)).containsExactly(1, 2, 3);
    assertThat(RowBlocks.column(block, 3)).containsExactly(1, 2, 4);
    assertThat(RowBlocks.column(block, 4)).containsExactly(3, 0, 2);
    assertThat(RowBlocks.column(block, 5)).containsExactly(5, 5, 5);
  }

  private static DictionaryPage page(int column, int... keys) {
    ByteStrings values = new ByteStrings();
    Arrays.stream(keys).forEach(key -> values.add(new byte[] {(byte) key}));
    return new DictionaryPage(column, 0, 0, values.toRecord());
  }
}
