package io.dowser.primitives.refinement;

import io.dowser.avro.Target;
import io.dowser.avro.TargetKind;
import io.dowser.primitives.evidence.EvidenceSpace;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Makes the right sides of dependencies, and tells which evidence refutes them. */
public final class Targets {
  private Targets() {}

  /** The right side of a key. */
  public static Target unique() {
    return new Target(TargetKind.UNIQUE, -1, -1);
  }

  /** The right side of an FD. */
  public static Target constant(int column) {
    return new Target(TargetKind.CONSTANT, column, -1);
  }

  /** Returns the right sides of all FDs over the given number of columns. */
  public static List<Target> constants(int columns) {
    return IntStream.range(0, columns).mapToObj(Targets::constant).toList();
  }

  /** Returns the right sides of all order compatibilities over the given number of columns. */
  public static List<Target> orders(int columns) {
    List<Target> targets = new ArrayList<>();
    for (int left = 0; left < columns; left++) {
      for (int right = left + 1; right < columns; right++) {
        targets.add(new Target(TargetKind.SAME_ORDER, left, right));
        targets.add(new Target(TargetKind.OPPOSITE_ORDER, left, right));
      }
    }
    return targets;
  }

  public static boolean isOrder(Target target) {
    return target.getRight() >= 0;
  }

  /** Returns the smallest evidence space that can refute the targets. */
  public static EvidenceSpace space(List<Target> targets, int columns) {
    return targets.stream().anyMatch(Targets::isOrder)
        ? EvidenceSpace.orders(columns)
        : EvidenceSpace.differences(columns);
  }

  /**
   * Tells whether a pair with the evidence at an offset breaks the target, if it is in one class.
   */
  public static boolean isViolated(Target target, EvidenceSpace space, long[] sets, int offset) {
    if (target.getKind() == TargetKind.UNIQUE) {
      return true;
    }
    int left = space.outcome(sets, offset, target.getLeft());
    if (target.getKind() == TargetKind.CONSTANT) {
      return left != 0;
    }
    int right = space.outcome(sets, offset, target.getRight());
    boolean bothMove = (left == 1 || left == 2) && (right == 1 || right == 2);
    return bothMove && (left == right) == (target.getKind() == TargetKind.OPPOSITE_ORDER);
  }
}
