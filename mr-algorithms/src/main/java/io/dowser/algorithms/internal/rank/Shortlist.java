package io.dowser.algorithms.internal.rank;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/** The most promising of any number of rules. Only those are measured. */
final class Shortlist {
  private record Entry(Found found, double promise) {}

  private static final Comparator<Entry> WORST_FIRST =
      Comparator.comparingDouble(Entry::promise).thenComparingLong(entry -> -entry.found().order());

  private final PriorityQueue<Entry> entries = new PriorityQueue<>(WORST_FIRST);
  private final long capacity;

  Shortlist(long capacity) {
    this.capacity = capacity;
  }

  void offer(Found found, double promise) {
    if (entries.size() < capacity || promise > entries.element().promise()) {
      entries.add(new Entry(found, promise));
      if (entries.size() > capacity) {
        entries.remove();
      }
    }
  }

  /** Returns the rules in the order of the complete list. */
  List<Found> rules() {
    return entries.stream()
        .map(Entry::found)
        .sorted(Comparator.comparingLong(Found::order))
        .toList();
  }
}
