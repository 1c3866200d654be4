package io.dowser.algorithms.internal.discovery.hybrid;

import io.dowser.algorithms.internal.engine.Next;
import io.dowser.avro.EvidenceBlock;
import io.dowser.kernel.Packed;
import io.dowser.primitives.evidence.EvidenceSets;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;

/**
 * The data-driven phase, and the rule for leaving and entering it. It is all that LDP1 and LDP2
 * differ in.
 */
public interface Sampler {

  /**
   * What the schema-driven phase has before it.
   *
   * @param sides the left sides that are still to be validated
   * @param levels the levels that they are on
   * @param nextSides those on the lowest of them
   */
  record Outlook(long sides, int levels, long nextSides) {}

  /** Returns the next stage of sampling, which keeps the given state and the sampler's own. */
  Next sample(List<SpecificRecord> state);

  /** Adds the last round's evidence to what is known, and returns the sets that are new. */
  EvidenceSets read(EvidenceSets known) throws IOException;

  /** Tells whether every pair has been compared, so that nothing is left to validate. */
  boolean isComplete();

  /** Tells whether the last round found enough new evidence for the pairs that it compared. */
  boolean isProductive();

  /** Tells whether to sample again after a round that refuted the given number of left sides. */
  boolean continueDataDriven(long refuted, Outlook outlook);

  /**
   * Tells whether to validate the next level, after one on which this share of the left sides
   * failed.
   */
  boolean continueSchemaDriven(double failed, Outlook outlook);

  SpecificRecord state();

  /** Adds a block's sets to {@code known}, and those that it lacked to {@code fresh}. */
  static void merge(EvidenceBlock block, EvidenceSets known, EvidenceSets fresh) {
    int before = known.size();
    known.add(block);
    for (int set = before; set < known.size(); set++) {
      fresh.add(known.sets(), set * known.words(), 1);
    }
  }

  static long pairs(EvidenceBlock block) {
    return Arrays.stream(Packed.longs(block.getCounts())).sum();
  }
}
