package io.dowser.table.internal.lookup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.avro.DictionaryEntry;
import io.dowser.avro.DictionaryPage;
import io.dowser.avro.FoundRow;
import io.dowser.avro.RowBlock;
import io.dowser.avro.RowOrigin;
import io.dowser.job.JobSpec;
import io.dowser.kernel.ByteStrings;
import io.dowser.kernel.Packed;
import io.dowser.kernel.RowBlocks;
import io.dowser.testing.MrUnit;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.Rule;
import org.junit.Test;

public class LookupsTest {
  @Rule public final MrUnit mrUnit = new MrUnit();

  @Test
  public void rowLookupGivesTheWantedRowsOfItsBlockWithTheirLines() throws IOException {
    RowBlock block = RowBlocks.of(10, new int[][] {{1, 2}, {3, 4}, {5, 0}});
    block.setOrigin(new RowOrigin(1, 20L, Packed.of(0, 0, 4)));
    JobSpec job =
        Lookups.rows(
            mrUnit.table(new int[][] {{1, 1}}).select(1),
            new long[] {9, 10, 12, 13},
            MrUnit.RESOURCES);

    assertThat(mrUnit.mapOnly(job, new RowLookupMapper(), List.of(block)))
        .containsExactly(
            new FoundRow(10L, 1, 20L, List.of(2)), new FoundRow(12L, 1, 26L, List.of(0)));
  }

  @Test
  public void valueLookupAnswersByCodeAndByKey() throws IOException {
    ByteStrings values = new ByteStrings();
    Stream.of("b", "d").forEach(value -> values.add(value.getBytes(UTF_8)));
    List<DictionaryEntry> questions =
        List.of(
            entry(5, "", false),
            entry(9, "", false),
            entry(0, "a", false),
            entry(0, "b", false),
            entry(0, "c", false));
    JobSpec job =
        Lookups.values(
            new Configuration(false), mrUnit.table(new int[][] {{1}}), questions, MrUnit.RESOURCES);

    assertThat(
            mrUnit.mapOnly(
                job,
                new ValueLookupMapper(),
                List.of(new DictionaryPage(0, 0, 3, values.toRecord()))))
        .containsExactly(entry(5, "d", true), entry(4, "b", true), entry(4, "c", false));
  }

  private static DictionaryEntry entry(int code, String key, boolean present) {
    return new DictionaryEntry(0, code, ByteBuffer.wrap(key.getBytes(UTF_8)), present);
  }
}
