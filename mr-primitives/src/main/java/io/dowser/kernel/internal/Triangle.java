package io.dowser.kernel.internal;

/** The cells (i, j), for each i &le; j, in which the groups of a self-join meet. */
public final class Triangle {
  private Triangle() {}

  /** Returns the shortest side that gives each worker a cell and keeps a group within a size. */
  public static int side(int workers, long elements, long largestGroup) {
    int side = 1;
    while (cells(side) < workers) {
      side++;
    }
    return Math.toIntExact(Math.max(side, Numbers.ceilDiv(elements, largestGroup)));
  }

  /** Returns up to two reducers for each worker, as a diagonal cell is half the work. */
  public static int reducers(long cells, int workers) {
    return Numbers.clamp(cells, 1, 2 * workers);
  }

  public static long cells(int side) {
    return Numbers.pairs(side + 1L);
  }

  public static long cell(int group, int other) {
    return cells(Math.max(group, other)) + Math.min(group, other);
  }
}
