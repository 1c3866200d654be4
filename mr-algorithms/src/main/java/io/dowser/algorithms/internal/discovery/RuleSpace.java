package io.dowser.algorithms.internal.discovery;

import io.dowser.algorithms.internal.engine.Next;
import io.dowser.algorithms.internal.engine.Step;
import io.dowser.algorithms.internal.rule.RuleKeys;
import io.dowser.algorithms.internal.rule.file.RuleSorter;
import io.dowser.avro.CoverRequest;
import io.dowser.avro.EvidenceBlock;
import io.dowser.job.RecordFiles;
import io.dowser.primitives.evidence.EvidenceSets;
import io.dowser.primitives.evidence.EvidenceSpace;
import io.dowser.table.Table;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.fs.Path;

/** The rules that a search can find, as the covers of its evidence. */
public interface RuleSpace {
  /** Returns the columns that are searched, in their order. */
  Table table();

  EvidenceSpace evidence();

  CoverRequest coverRequest();

  /**
   * Adds the rule that the first {@code size} elements of a target's cover, in any order, stand
   * for.
   */
  void addRule(RuleKeys keys, int target, int[] elements, int size, long violations);

  /** Adds the rules that need no search to those that it found, and ends the plan. */
  Next finish(Step step, RuleSorter rules) throws IOException;

  default EvidenceSets noEvidence() {
    return new EvidenceSets(evidence().words());
  }

  /** Reads the {@link EvidenceBlock} records of some files. */
  default EvidenceSets readEvidence(Step step, List<Path> files) throws IOException {
    EvidenceSets sets = noEvidence();
    RecordFiles.forEach(step.conf(), files, EvidenceBlock.class, sets::add);
    return sets;
  }
}
