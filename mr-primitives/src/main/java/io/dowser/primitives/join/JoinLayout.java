package io.dowser.primitives.join;

import io.dowser.avro.JoinForm;
import io.dowser.avro.JoinRequest;
import io.dowser.avro.JoinRole;
import io.dowser.kernel.internal.Numbers;
import io.dowser.kernel.internal.Triangle;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Says which cells get the elements of each group, so that each pair of groups meets at most once.
 *
 * <p>The <em>triangle</em> of Chu, Ilyas and Koutris has a cell (i, j) for each i &le; j, and sends
 * the least data to each. The <em>block nested loop</em> has a cell for each group, which holds
 * that group while all later ones stream past. <em>Group pairs</em> are some of the triangle's
 * cells.
 */
public final class JoinLayout {
  /** A cell that gets a group, and what it does with it. */
  public record Delivery(long cell, JoinRole role) {
    /**
     * Returns a block's place in its cell's input: streamed blocks last, and else in table order.
     */
    public long order(long firstRow) {
      return (role == JoinRole.STREAMED ? 1L << 62 : 0) + firstRow;
    }
  }

  private final JoinRequest request;

  /** For group pairs, the groups that are in any of the chosen cells. */
  private final BitSet chosenGroups = new BitSet();

  private JoinLayout(JoinRequest request) {
    this.request = request;
    for (long cell : request.getCells()) {
      int later = (int) ((Math.sqrt(8.0 * cell + 1) - 1) / 2);
      chosenGroups.set(later);
      chosenGroups.set((int) (cell - cells(later)));
    }
  }

  public static JoinLayout from(JoinRequest request) {
    return new JoinLayout(request);
  }

  public static JoinLayout triangle(int side) {
    return from(new JoinRequest(JoinForm.TRIANGLE, side, List.of()));
  }

  public static JoinLayout nestedLoop(int groups) {
    return from(new JoinRequest(JoinForm.NESTED_LOOP, groups, List.of()));
  }

  /**
   * Joins only the given cells, numbered as in {@link #cell}, of the triangle of the given number
   * of groups.
   */
  public static JoinLayout groupPairs(int groups, List<Long> cells) {
    return from(new JoinRequest(JoinForm.GROUP_PAIRS, groups, cells));
  }

  /** Returns the shortest side that gives each worker a cell and keeps a group within a size. */
  public static int side(int workers, long elements, long largestGroup) {
    return Triangle.side(workers, elements, largestGroup);
  }

  /** Returns the number of cells in a triangle. */
  public static long cells(int side) {
    return Triangle.cells(side);
  }

  /** Returns the number of the triangle's cell in which two groups meet. */
  public static long cell(int group, int other) {
    return Triangle.cell(group, other);
  }

  public JoinRequest toRecord() {
    return request;
  }

  public int groups() {
    return request.getGroups();
  }

  public long cellCount() {
    return switch (request.getForm()) {
      case TRIANGLE -> cells(groups());
      case NESTED_LOOP -> groups();
      case GROUP_PAIRS -> request.getCells().size();
    };
  }

  /** Returns how many reducers to run: up to two a worker, as a diagonal cell is half the work. */
  public int reducers(int workers) {
    return Triangle.reducers(cellCount(), workers);
  }

  /** Returns the group of an element: its anchor. A retried task gets the same. */
  public int groupOf(long id) {
    return Numbers.bucket(id, groups());
  }

  /** Tells whether the elements of a group go anywhere. */
  public boolean isJoined(int group) {
    return request.getForm() != JoinForm.GROUP_PAIRS || chosenGroups.get(group);
  }

  /** Returns where the elements of a group go. Cells are numbered from 0, with no gaps. */
  public List<Delivery> deliveries(int group) {
    List<Delivery> deliveries = new ArrayList<>();
    for (int other = 0; other < groups(); other++) {
      JoinRole role =
          other == group ? JoinRole.WITHIN : other < group ? JoinRole.STREAMED : JoinRole.HELD;
      long cell =
          switch (request.getForm()) {
            case TRIANGLE -> cell(group, other);
            case NESTED_LOOP -> other <= group ? other : -1;
            case GROUP_PAIRS -> request.getCells().indexOf(cell(group, other));
          };
      if (cell >= 0) {
        deliveries.add(new Delivery(cell, role));
      }
    }
    return deliveries;
  }
}
