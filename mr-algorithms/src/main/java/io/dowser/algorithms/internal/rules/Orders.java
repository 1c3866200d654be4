package io.dowser.algorithms.internal.rules;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.Dependency;
import java.util.List;

/** "A orders B", and its two halves: the FD from A to B, and their compatibility. */
public final class Orders {
  private Orders() {}

  public static Dependency.ListOd of(Column left, Column right, Dependency.Direction direction) {
    return new Dependency.ListOd(
        List.of(new Dependency.SortKey(left, false)),
        List.of(new Dependency.SortKey(right, direction == Dependency.Direction.OPPOSITE)));
  }

  /** Returns the first half of what {@link #of} made. */
  public static Dependency.Fd fd(Dependency.ListOd od) {
    return new Dependency.Fd(List.of(od.lhs().get(0).column()), od.rhs().get(0).column());
  }

  /** Returns the second half. */
  public static Dependency.Od compatibility(Dependency.ListOd od) {
    Dependency.SortKey right = od.rhs().get(0);
    return new Dependency.Od(
        List.of(),
        od.lhs().get(0).column(),
        right.column(),
        right.descending() ? Dependency.Direction.OPPOSITE : Dependency.Direction.SAME);
  }
}
