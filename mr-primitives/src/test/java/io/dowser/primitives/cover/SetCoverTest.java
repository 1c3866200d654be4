package io.dowser.primitives.cover;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.avro.CoverBlock;
import io.dowser.avro.CoverRequest;
import io.dowser.avro.CoverShare;
import io.dowser.avro.KeyBlock;
import io.dowser.job.JobSpec;
import io.dowser.job.RecordFiles;
import io.dowser.kernel.Packed;
import io.dowser.primitives.evidence.EvidenceSets;
import io.dowser.primitives.evidence.EvidenceSpace;
import io.dowser.primitives.refinement.Targets;
import io.dowser.testing.MrUnit;
import java.io.IOException;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.junit.Rule;
import org.junit.Test;

public class SetCoverTest {
  @Rule public final MrUnit mrUnit = new MrUnit();

  @Test
  public void sharesOfTheJobTogetherFindThePapersCovers() throws IOException {
    EvidenceSets evidence = new EvidenceSets(1);
    LongStream.of(0b0011, 0b1011, 0b1111, 0b1010, 0b1110, 0b1101)
        .forEach(set -> evidence.add(new long[] {set}, 1));
    Path file = new Path(mrUnit.newFile().toURI());
    RecordFiles.write(new Configuration(false), file, evidence.toBlocks());
    JobSpec job =
        SetCover.job(
            new CoverRequest(
                EvidenceSpace.differences(4).toRecord(),
                List.of(Targets.constant(0)),
                4,
                0L,
                false),
            List.of(file),
            MrUnit.RESOURCES);

    List<MrUnit.Routed<KeyBlock>> first =
        mrUnit.map(job, new CoverMapper(), List.of(new CoverShare(0, 0, 2)));
    List<MrUnit.Routed<KeyBlock>> second =
        mrUnit.map(job, new CoverMapper(), List.of(new CoverShare(0, 1, 2)));
    List<CoverBlock> covers =
        mrUnit.reduce(
            job, new CoverReducer(), Stream.concat(second.stream(), first.stream()).toList());

    assertThat(List.of(first, second)).allMatch(share -> share.size() == 1);
    assertThat(covers).hasSize(1);
    assertThat(Packed.longs(covers.get(0).getViolations())).containsExactly(0, 0);
    assertThat(Packed.ints(covers.get(0).getElements()))
        .as("BC and BD determine A")
        .containsExactly(1, 2, 1, 3);
  }
}
