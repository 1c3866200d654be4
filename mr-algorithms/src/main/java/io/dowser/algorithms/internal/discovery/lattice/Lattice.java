package io.dowser.algorithms.internal.discovery.lattice;

import static java.util.Objects.requireNonNull;

import io.dowser.algorithms.internal.discovery.RuleCollector;
import io.dowser.algorithms.internal.discovery.SearchSpace;
import io.dowser.avro.Candidate;
import io.dowser.avro.ClassCount;
import io.dowser.avro.ColumnSet;
import io.dowser.avro.Intersection;
import io.dowser.avro.Target;
import io.dowser.avro.internal.LatticeNode;
import io.dowser.kernel.internal.Bits;
import io.dowser.kernel.internal.Lists;
import io.dowser.primitives.eqclass.GenEqClass;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Two neighbouring levels of the lattice: the upper one, whose classes are being counted, and what
 * pruning has left of the one below.
 *
 * <p>Besides TANE's candidates C+, each node has its <em>open</em> columns: those that neither it
 * nor a subset is known to determine. They give a key's minimal FDs without the C+ of pruned
 * neighbours, and tell FastOD which order compatibilities a context can still add.
 */
public final class Lattice {
  private static final class Node {
    final ColumnSet set;
    final BitSet candidates;
    final BitSet open;
    final BitSet orders;
    long surplus;

    Node(ColumnSet set, BitSet candidates, BitSet open, BitSet orders, long surplus) {
      this.set = new ColumnSet(set.getId(), List.copyOf(set.getColumns()));
      this.candidates = candidates;
      this.open = open;
      this.orders = orders;
      this.surplus = surplus;
    }

    List<Integer> columns() {
      return set.getColumns();
    }
  }

  private final SearchSpace space;
  private final RuleCollector rules;

  /** By their columns, in the order of those. */
  private Map<List<Integer>, Node> lower = new LinkedHashMap<>();

  private List<Node> upper = new ArrayList<>();

  /**
   * Reads the levels from a step's state. With no state, they are the empty set and the single
   * columns.
   */
  Lattice(SearchSpace space, List<LatticeNode> state, RuleCollector rules) {
    this.space = space;
    this.rules = rules;
    for (LatticeNode stored : state) {
      Node node =
          new Node(
              stored.getSet(),
              BitSet.valueOf(stored.getCandidates()),
              BitSet.valueOf(stored.getOpen()),
              BitSet.valueOf(stored.getOrders()),
              stored.getSurplus());
      if (stored.getUpper()) {
        upper.add(node);
      } else {
        lower.put(node.columns(), node);
      }
    }
    if (state.isEmpty()) {
      lower.put(List.of(), newNode(0, List.of(), space.table().rows() - 1));
      IntStream.range(0, space.columns())
          .forEach(column -> upper.add(newNode(column, List.of(column), 0)));
    }
  }

  /** Returns the number of columns in each set of the lower level, which must have one. */
  int lowerSize() {
    return lower.keySet().iterator().next().size();
  }

  List<ColumnSet> lowerSets() {
    return lower.values().stream().map(node -> node.set).toList();
  }

  List<ColumnSet> upperSets() {
    return upper.stream().map(node -> node.set).toList();
  }

  /** Returns, for each upper set, the two lower sets that were joined to make it. */
  List<Intersection> intersections() {
    return upper.stream()
        .map(
            node ->
                new Intersection(
                    node.set.getId(),
                    subset(node, lowerSize()).set.getId(),
                    subset(node, lowerSize() - 1).set.getId()))
        .toList();
  }

  /** Takes the upper level's counts. X \ A determines A if X has no more classes than it. */
  void computeDependencies(List<ClassCount> counts) {
    long[] surpluses = GenEqClass.surpluses(counts, upper.size());
    for (Node node : upper) {
      node.surplus = surpluses[node.set.getId()];
      List<Node> subsets = subsets(node);
      subsets.forEach(subset -> node.candidates.and(subset.candidates));
      for (int position = 0; position < subsets.size(); position++) {
        int column = node.columns().get(position);
        Node side = subsets.get(position);
        if (node.candidates.get(column) && side.surplus == node.surplus) {
          report(side, column);
          side.open.clear(column);
          node.candidates.clear(column);
          node.candidates.and(
              BitSet.valueOf(Bits.of(space.columns(), Lists.toInts(node.columns()))));
        }
      }
    }
  }

  /**
   * Returns the order compatibilities that would be minimal in a lower set, and follow from no FD.
   */
  List<Candidate> orderCandidates() {
    List<Candidate> candidates = new ArrayList<>();
    for (Node node : lower.values()) {
      for (int index : node.orders.stream().toArray()) {
        Target target = space.targets().get(index);
        node.orders.set(index, node.open.get(target.getLeft()) && node.open.get(target.getRight()));
      }
      if (!node.orders.isEmpty()) {
        candidates.add(
            new Candidate(node.set, node.orders.stream().mapToObj(space.targets()::get).toList()));
      }
    }
    return candidates;
  }

  /** Takes the order candidates that failed, by the id of their context. The others hold. */
  void computeOrders(Map<Integer, Set<Target>> failures) {
    for (Node node : lower.values()) {
      for (int index : node.orders.stream().toArray()) {
        if (!failures
            .getOrDefault(node.set.getId(), Set.of())
            .contains(space.targets().get(index))) {
          report(node, index);
          node.orders.clear(index);
        }
      }
    }
  }

  /** Drops the upper sets that have no candidates, and the keys once their FDs are reported. */
  void prune() {
    Map<List<Integer>, Node> kept = new LinkedHashMap<>();
    for (Node node : upper) {
      if (node.candidates.isEmpty() || node.columns().size() > space.maxSize()) {
        continue;
      }
      for (Node subset : subsets(node)) {
        node.open.and(subset.open);
        node.orders.and(subset.orders);
      }
      if (node.surplus == 0) {
        node.open.stream().forEach(column -> report(node, column));
      } else {
        kept.put(node.columns(), node);
      }
    }
    lower = kept;
    upper = new ArrayList<>();
  }

  /** Joins the lower level with itself on all columns but the last. A set needs all its subsets. */
  void generateNextLevel() {
    List<List<Integer>> sets = List.copyOf(lower.keySet());
    for (int first = 0; first < sets.size(); first++) {
      List<Integer> set = sets.get(first);
      int last = set.size() - 1;
      for (int second = first + 1;
          second < sets.size() && sets.get(second).subList(0, last).equals(set.subList(0, last));
          second++) {
        List<Integer> union = new ArrayList<>(set);
        union.add(sets.get(second).get(last));
        if (IntStream.range(0, last)
            .allMatch(position -> lower.containsKey(without(union, position)))) {
          upper.add(newNode(upper.size(), union, 0));
        }
      }
    }
  }

  List<LatticeNode> toRecords() {
    return Stream.concat(
            lower.values().stream().map(node -> record(node, false)),
            upper.stream().map(node -> record(node, true)))
        .toList();
  }

  private Node newNode(int id, List<Integer> columns, long surplus) {
    BitSet open = range(0, space.columns());
    columns.forEach(open::clear);
    return new Node(
        new ColumnSet(id, columns),
        range(0, space.columns()),
        open,
        range(space.columns(), space.targets().size()),
        surplus);
  }

  private List<Node> subsets(Node node) {
    return IntStream.range(0, node.columns().size())
        .mapToObj(position -> subset(node, position))
        .toList();
  }

  private Node subset(Node node, int droppedPosition) {
    return requireNonNull(lower.get(without(node.columns(), droppedPosition)));
  }

  /** A column's FD is the target of the same number. */
  private void report(Node side, int target) {
    rules.accept(target, Lists.toInts(side.columns()), side.columns().size(), 0);
  }

  public static List<Integer> without(List<Integer> columns, int position) {
    List<Integer> rest = new ArrayList<>(columns);
    rest.remove(position);
    return rest;
  }

  private static BitSet range(int from, int to) {
    BitSet range = new BitSet();
    range.set(from, to);
    return range;
  }

  private static LatticeNode record(Node node, boolean upper) {
    return new LatticeNode(
        upper,
        node.set,
        ByteBuffer.wrap(node.candidates.toByteArray()),
        ByteBuffer.wrap(node.open.toByteArray()),
        ByteBuffer.wrap(node.orders.toByteArray()),
        node.surplus);
  }
}
