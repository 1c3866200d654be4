package io.dowser.primitives.refinement;

import io.dowser.avro.Target;
import io.dowser.kernel.internal.Bits;
import io.dowser.kernel.internal.Lists;
import io.dowser.primitives.evidence.EvidenceSpace;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Up to 64 targets, so that any subset of them is one word however wide the table is. */
public final class TargetGroup {
  private final Target[] targets;
  private final Map<Target, Long> masks = new HashMap<>();
  private final EvidenceSpace space;

  /** For each column, the targets that name it, and so cannot have it in their left side. */
  private final long[] naming;

  /** If the targets are the FDs of 64 columns in order, their word in a difference set; else -1. */
  private final int differenceWord;

  private TargetGroup(List<Target> targets, EvidenceSpace space) {
    this.targets = targets.toArray(Target[]::new);
    this.space = space;
    this.naming = new long[space.size()];
    int first = targets.get(0).getLeft();
    boolean consecutive = first % Long.SIZE == 0 && space.words() == space.planeWords();
    for (int i = 0; i < targets.size(); i++) {
      Target target = targets.get(i);
      masks.put(target, 1L << i);
      consecutive &= target.equals(Targets.constant(first + i));
      for (int column : new int[] {target.getLeft(), target.getRight()}) {
        if (column >= 0) {
          naming[column] |= 1L << i;
        }
      }
    }
    this.differenceWord = consecutive ? first / Long.SIZE : -1;
  }

  public static List<TargetGroup> of(List<Target> targets, EvidenceSpace space) {
    return Lists.chunks(targets, Long.SIZE).stream()
        .map(some -> new TargetGroup(some, space))
        .toList();
  }

  public EvidenceSpace space() {
    return space;
  }

  public Target get(int index) {
    return targets[index];
  }

  public long all() {
    return -1L >>> (Long.SIZE - targets.length);
  }

  /** Returns those of some targets that are in this group. */
  public long maskOf(List<Target> some) {
    long mask = 0;
    for (Target target : some) {
      mask |= masks.getOrDefault(target, 0L);
    }
    return mask;
  }

  public List<Target> targetsOf(long mask) {
    return Arrays.stream(Bits.members(new long[] {mask})).mapToObj(this::get).toList();
  }

  /** Returns the targets that name a column. */
  public long naming(int column) {
    return naming[column];
  }

  /** Returns those of some targets that the evidence at an offset of an array violates. */
  public long violated(long among, long[] sets, int offset) {
    if (differenceWord >= 0) {
      return among & sets[offset + differenceWord];
    }
    long violated = 0;
    for (long left = among; left != 0; left &= left - 1) {
      if (Targets.isViolated(targets[Long.numberOfTrailingZeros(left)], space, sets, offset)) {
        violated |= Long.lowestOneBit(left);
      }
    }
    return violated;
  }
}
