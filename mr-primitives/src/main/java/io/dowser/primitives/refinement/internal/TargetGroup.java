package io.dowser.primitives.refinement.internal;

import io.dowser.avro.Target;
import io.dowser.avro.TargetKind;
import io.dowser.kernel.internal.Bits;
import io.dowser.kernel.internal.Lists;
import io.dowser.primitives.evidence.EvidenceSpace;
import io.dowser.primitives.refinement.Targets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Up to 64 targets, so that any subset of them is one word however wide the table is. */
public final class TargetGroup {
  private final Target[] targets;
  private final Map<Target, Long> masks = new HashMap<>();
  private final EvidenceSpace space;

  /** For each column, the targets that name it, and so cannot have it in their left side. */
  private final long[] naming;

  /** The columns that the targets name, a few at a time. */
  private final Chunk[] chunks;

  /** The targets of each kind. */
  private final long keys;

  private final long constants;
  private final long sameOrders;
  private final long oppositeOrders;

  /** If the targets are the FDs of 64 columns in order, their word in a difference set; else -1. */
  private final int differenceWord;

  private TargetGroup(List<Target> targets, EvidenceSpace space) {
    this.targets = targets.toArray(Target[]::new);
    this.space = space;
    this.naming = new long[space.size()];
    long[] namingOnce = new long[space.size()];
    int first = targets.get(0).getLeft();
    boolean consecutive = first % Long.SIZE == 0 && space.words() == space.planeWords();
    for (int i = 0; i < targets.size(); i++) {
      Target target = targets.get(i);
      masks.put(target, 1L << i);

      consecutive &= target.equals(Targets.constant(first + i));
      for (int column : new int[] {target.getLeft(), target.getRight()}) {
        if (column >= 0) {
          naming[column] |= 1L << i;
          namingOnce[column] ^= 1L << i;
        }
      }
    }
    this.chunks =
        IntStream.range(0, naming.length)
            .filter(column -> naming[column] != 0)
            .map(column -> column - column % Chunk.COLUMNS)
            .distinct()
            .mapToObj(column -> new Chunk(column, naming, namingOnce))
            .toArray(Chunk[]::new);
    this.differenceWord = consecutive ? first / Long.SIZE : -1;
    this.keys = of(TargetKind.UNIQUE);
    this.constants = of(TargetKind.CONSTANT);
    this.sameOrders = of(TargetKind.SAME_ORDER);
    this.oppositeOrders = of(TargetKind.OPPOSITE_ORDER);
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
    if (keys == all()) {
      return among;
    }
    // The targets with a column that differs, that has no order, and with just one that is less.
    long differing = 0;
    long unordered = 0;
    long apart = 0;
    int greaterPlane = space.words() - space.planeWords();
    for (Chunk chunk : chunks) {
      int less = chunk.bitsOf(sets, offset);
      int greater = chunk.bitsOf(sets, offset + greaterPlane);
      differing |= constants == 0 ? 0 : chunk.any[less | greater];
      unordered |= chunk.any[less ^ greater ^ chunk.all];
      apart ^= chunk.one[less];
    }
    return among
        & (keys
            | (constants & differing)
            | (~unordered & ((sameOrders & apart) | (oppositeOrders & ~apart))));
  }

  private long of(TargetKind kind) {
    return maskOf(Arrays.stream(targets).filter(target -> target.getKind() == kind).toList());
  }

  /** For each subset of some consecutive columns, the targets that name any, and just one. */
  private static final class Chunk {
    static final int COLUMNS = 8;

    final long[] any = new long[1 << COLUMNS];
    final long[] one = new long[1 << COLUMNS];
    final int all;
    private final int first;

    Chunk(int first, long[] naming, long[] namingOnce) {
      this.first = first;
      this.all = (1 << Math.min(COLUMNS, naming.length - first)) - 1;
      for (int subset = 1; subset <= all; subset++) {
        int column = first + Integer.numberOfTrailingZeros(subset);
        any[subset] = any[subset & (subset - 1)] | naming[column];
        one[subset] = one[subset & (subset - 1)] ^ namingOnce[column];
      }
    }

    /** Returns these columns' bits in the plane at an offset of an array. */
    int bitsOf(long[] sets, int plane) {
      return (int) (sets[plane + (first >>> 6)] >>> first) & all;
    }
  }
}
