package com.example;

import io.dowser.avro.EvidenceBlock;
import io.dowser.job.Tasks;
import io.dowser.primitives.evidence.AllPairs;
import io.dowser.primitives.evidence.EvidenceSets;
import io.dowser.primitives.evidence.EvidenceSpace;
import io.dowser.primitives.evidence.GenEvSet;
import io.dowser.primitives.join.JoinReducer;
import io.dowser.primitives.join.PairVisitor;
import java.io.IOException;
import java.util.BitSet;

/** Runs genEVSet's kernel on the pairs of a join, and keeps the sets of one column. */
public final class NearDuplicateReducer extends JoinReducer<EvidenceBlock> {
  private EvidenceSpace space;
  private AllPairs pairs;

  @Override
  protected void setup(Context context) throws IOException {
    space = GenEvSet.space(context);
    pairs = new AllPairs(space, Tasks.meter(context));
  }

  @Override
  protected PairVisitor visitor(int column) {
    return pairs;
  }

  @Override
  protected void cleanup(Context context) throws IOException, InterruptedException {
    EvidenceSets near = new EvidenceSets(space.words());
    pairs.drainTo(near, set -> BitSet.valueOf(set).cardinality() == 1);
    Tasks.emitAll(context, near.toBlocks());
  }
}
