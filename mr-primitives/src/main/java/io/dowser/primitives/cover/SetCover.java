package io.dowser.primitives.cover;

import io.dowser.avro.CoverBlock;
import io.dowser.avro.CoverRequest;
import io.dowser.avro.CoverShare;
import io.dowser.avro.EvidenceBlock;
import io.dowser.avro.KeyBlock;
import io.dowser.job.JobSpec;
import io.dowser.job.Resources;
import io.dowser.kernel.Packed;
import io.dowser.kernel.internal.Lists;
import io.dowser.kernel.internal.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;

/**
 * Builds the job of setCover, for covers that are too large for {@link ParallelCover} in the
 * driver.
 */
public final class SetCover {
  private SetCover() {}

  /**
   * Covers the {@link EvidenceBlock} records of some files, and writes {@link CoverBlock} records.
   */
  public static JobSpec job(CoverRequest request, List<Path> evidence, Resources resources) {
    int targets = Math.max(1, request.getTargets().size());
    int shares = (int) Numbers.ceilDiv(resources.workers(), targets);
    List<CoverShare> units =
        IntStream.range(0, targets * shares)
            .mapToObj(unit -> new CoverShare(unit / shares, unit % shares, shares))
            .toList();
    return JobSpec.of(CoverMapper.class, resources)
        .tasks(Lists.deal(units, resources.workers()))
        .broadcast(CoverMapper.REQUEST, List.of(request))
        .broadcastFiles(CoverMapper.EVIDENCE, evidence)
        .reduce(CoverReducer.class, resources.workers(), KeyBlock.getClassSchema())
        .shuffleBytes(resources.budgetBytes());
  }

  /** Returns the covers of a block, each as its elements. */
  public static List<int[]> covers(CoverBlock block) {
    int[] elements = Packed.ints(block.getElements());
    int covers = Packed.count(block.getViolations());
    int size = elements.length / covers;
    return IntStream.range(0, covers)
        .mapToObj(cover -> Arrays.copyOfRange(elements, cover * size, (cover + 1) * size))
        .toList();
  }
}
