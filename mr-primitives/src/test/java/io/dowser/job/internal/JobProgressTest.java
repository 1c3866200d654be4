package io.dowser.job.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.avro.Denial;
import io.dowser.avro.EvidenceRequest;
import io.dowser.avro.PivotRequest;
import io.dowser.avro.Relation;
import io.dowser.job.JobSpec;
import io.dowser.primitives.evidence.EvidenceSets;
import io.dowser.primitives.evidence.EvidenceSpace;
import io.dowser.primitives.evidence.GenEvSet;
import io.dowser.primitives.join.Join;
import io.dowser.primitives.refinement.CheckRefinement;
import io.dowser.primitives.refinement.Targets;
import io.dowser.table.Table;
import io.dowser.testing.MrUnit;
import io.dowser.testing.Rows;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.Job;
import org.junit.Rule;
import org.junit.Test;

/** A job that states its work has counted that much when it ends. */
public class JobProgressTest {
  private static final int[][] CELLS = Rows.random(1, 200, 4);

  @Rule public final MrUnit mrUnit = new MrUnit();

  @Test
  public void aJoinOfAllPairsCountsThem() throws Exception {
    assertThat(atTheEnd(allPairs())).isEqualTo(new JobProgress(1, 19_900, "pair"));
  }

  @Test
  public void thePivotPassCountsItsCandidatesOnce() throws Exception {
    assertThat(atTheEnd(pivotPass())).isEqualTo(new JobProgress(1, 1, "candidate"));
  }

  @Test
  public void aSearchForViolationsAdvancesByThePairsThatItSkips() throws Exception {
    EvidenceSpace space =
        EvidenceSpace.from(
            new EvidenceRequest(EvidenceSpace.orders(4).toRecord().getComparisons(), true));
    List<Denial> denials =
        List.of(
            new Denial(List.of(2, 3), List.of(Relation.EQUAL, Relation.LESS)),
            new Denial(List.of(0, 1), List.of(Relation.LESS, Relation.GREATER)));

    JobProgress progress =
        atTheEnd(CheckRefinement.denials(mrUnit.table(CELLS), space, denials, MrUnit.RESOURCES));

    assertThat(progress.done()).isGreaterThan(0.999);
    assertThat(progress.count()).isEqualTo(2);
  }

  @Test
  public void theCountedPartsOfAMergedJobAddUp() throws Exception {
    JobProgress progress =
        atTheEnd(JobSpec.together(List.of(pivotPass(), allPairs()), MrUnit.RESOURCES));

    assertThat(progress.done()).isGreaterThan(0.999);
    assertThat(progress.count()).isEqualTo(1);
  }

  @Test
  public void halfOfAMergedJobIsLeftToThePartsThatCountNothing() throws Exception {
    JobSpec sample =
        GenEvSet.sample(mrUnit.table(CELLS), EvidenceSpace.differences(4), MrUnit.RESOURCES);

    assertThat(atTheEnd(JobSpec.together(List.of(sample, allPairs()), MrUnit.RESOURCES)).done())
        .isBetween(0.499, 0.5);
  }

  private JobSpec allPairs() throws IOException {
    Join pairs = Join.triangle(mrUnit.table(CELLS), MrUnit.RESOURCES);
    return GenEvSet.of(pairs, EvidenceSpace.differences(4));
  }

  /** Column 0 fixes column 1, and each of the two tasks has that one candidate. */
  private JobSpec pivotPass() throws IOException {
    Table table = mrUnit.table(new int[][] {{1, 1}, {1, 1}, {2, 1}, {3, 2}});
    PivotRequest request = new PivotRequest(List.of(Targets.constant(1)), 2);
    return CheckRefinement.pivotPass(table, request, new EvidenceSets(1), MrUnit.RESOURCES);
  }

  private JobProgress atTheEnd(JobSpec spec) throws Exception {
    Configuration conf = new Configuration();
    conf.set("hadoop.tmp.dir", mrUnit.newFolder().getPath());
    conf.set("mapreduce.jobtracker.staging.root.dir", mrUnit.newFolder().getPath());
    conf.setInt(Job.COMPLETION_POLL_INTERVAL_KEY, 10);
    Path scratch = new Path(mrUnit.newFolder().toURI());
    Job job = spec.toJob(conf, scratch, new Path(scratch, "output"));
    assertThat(job.waitForCompletion(false)).isTrue();
    assertThat(JobProgress.isCounted(job.getConfiguration())).isTrue();
    return JobProgress.of(job.getConfiguration(), job.getCounters(), 0);
  }
}
