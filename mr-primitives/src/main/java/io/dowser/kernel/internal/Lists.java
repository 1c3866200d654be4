package io.dowser.kernel.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.ToLongFunction;

/** Moves between Avro's lists and the kernels' arrays, and deals lists out. */
public final class Lists {
  private Lists() {}

  public static int[] toInts(List<Integer> values) {
    int[] array = new int[values.size()];
    for (int i = 0; i < array.length; i++) {
      array[i] = values.get(i);
    }
    return array;
  }

  public static List<Integer> of(int... values) {
    List<Integer> list = new ArrayList<>(values.length);
    for (int value : values) {
      list.add(value);
    }
    return list;
  }

  /** Returns a sorted array with one more value in its place. */
  public static int[] inserted(int[] sorted, int value) {
    int at = ~Arrays.binarySearch(sorted, value);
    int[] longer = Arrays.copyOf(sorted, sorted.length + 1);
    System.arraycopy(sorted, at, longer, at + 1, sorted.length - at);
    longer[at] = value;
    return longer;
  }

  /** Cuts a list into runs of at most {@code size} items. */
  public static <T> List<List<T>> chunks(List<T> items, int size) {
    List<List<T>> chunks = new ArrayList<>();
    for (int from = 0; from < items.size(); from += size) {
      chunks.add(items.subList(from, Math.min(items.size(), from + size)));
    }
    return chunks;
  }

  /**
   * Deals items to at most {@code hands} lists in turn, in short runs. Neighbours, which often
   * share work, mostly stay together, and costly stretches of the list are spread.
   */
  public static <T> List<List<T>> deal(List<T> items, int hands) {
    List<List<T>> runs = chunks(items, Math.max(1, items.size() / (16 * hands)));
    List<List<T>> dealt = new ArrayList<>();
    for (int run = 0; run < runs.size(); run++) {
      if (run < hands) {
        dealt.add(new ArrayList<>());
      }
      dealt.get(run % hands).addAll(runs.get(run));
    }
    return dealt;
  }

  /**
   * Deals items to the given number of lists, the heaviest first and each to the list that is
   * lightest so far.
   */
  public static <T> List<List<T>> balance(List<T> items, int hands, ToLongFunction<T> weight) {
    List<List<T>> dealt = new ArrayList<>();
    long[] loads = new long[hands];
    PriorityQueue<Integer> lightest =
        new PriorityQueue<>(
            Comparator.<Integer>comparingLong(hand -> loads[hand]).thenComparing(hand -> hand));
    for (int hand = 0; hand < hands; hand++) {
      dealt.add(new ArrayList<>());
      lightest.add(hand);
    }
    for (T item : items.stream().sorted(Comparator.comparingLong(weight).reversed()).toList()) {
      int hand = lightest.remove();
      dealt.get(hand).add(item);
      loads[hand] += Math.max(1, weight.applyAsLong(item));
      lightest.add(hand);
    }
    return dealt;
  }
}
