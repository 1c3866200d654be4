package io.dowser.table.internal.lookup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.avro.DictionaryEntry;
import io.dowser.avro.DictionaryPage;
import io.dowser.job.JobSpec;
import io.dowser.kernel.ByteStrings;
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
  public void valueLookupAnswersTheCodesOfItsPage() throws IOException {
    ByteStrings values = new ByteStrings();
    Stream.of("b", "d").forEach(value -> values.add(value.getBytes(UTF_8)));
    List<DictionaryEntry> questions = List.of(entry(5, "", false), entry(9, "", false));
    JobSpec job =
        Lookups.values(
            new Configuration(false), mrUnit.table(new int[][] {{1}}), questions, MrUnit.RESOURCES);

    assertThat(
            mrUnit.mapOnly(
                job,
                new ValueLookupMapper(),
                List.of(new DictionaryPage(0, 0, 3, values.toRecord()))))
        .containsExactly(entry(5, "d", true));
  }

  private static DictionaryEntry entry(int code, String key, boolean present) {
    return new DictionaryEntry(0, code, ByteBuffer.wrap(key.getBytes(UTF_8)), present);
  }
}
