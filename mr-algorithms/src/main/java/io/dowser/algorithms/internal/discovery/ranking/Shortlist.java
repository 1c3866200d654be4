package io.dowser.algorithms.internal.discovery.ranking;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/** The rules with the best estimated scores, out of any number. Only those are measured. */
final class Shortlist {
  private record Entry(FoundRule found, double estimate) {}

  private static final Comparator<Entry> WORST_FIRST =
      Comparator.comparingDouble(Entry::estimate)
          .thenComparingLong(entry -> -entry.found().order());

  private final PriorityQueue<Entry> entries = new PriorityQueue<>(WORST_FIRST);
  private final long capacity;

  Shortlist(long capacity) {
    this.capacity = capacity;
  }

  void offer(FoundRule found, double estimate) {
    if (entries.size() < capacity || estimate > entries.element().estimate()) {
      entries.add(new Entry(found, estimate));
      if (entries.size() > capacity) {
        entries.remove();
      }
    }
  }

  /** Returns the rules in the order of the complete list. */
  List<FoundRule> rules() {
    return entries.stream()
        .map(Entry::found)
        .sorted(Comparator.comparingLong(FoundRule::order))
        .toList();
  }
}
