package io.dowser.primitives.cover.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.kernel.internal.Bits;
import io.dowser.primitives.cover.CoverProblem;
import io.dowser.primitives.cover.ParallelCover;
import io.dowser.testing.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.Test;

public class MmcsTest {
  @Test
  public void findsThePapersCovers() {
    Edges edges =
        edges(4, List.of(Rows.bits(1), Rows.bits(1, 2, 3), Rows.bits(1, 3), Rows.bits(2, 3)));

    assertThat(covers(edges, CoverLimits.ofSize(4, 4)))
        .containsExactlyInAnyOrder(Rows.bits(1, 2), Rows.bits(1, 3));
  }

  @Test
  public void noEdgeHasTheEmptyCoverAndAnEmptyEdgeHasNone() {
    assertThat(covers(new Edges(3), CoverLimits.ofSize(3, 0))).containsExactly(new BitSet());
    assertThat(covers(edges(3, List.of(new BitSet())), CoverLimits.ofSize(3, 3))).isEmpty();
  }

  @Test
  public void agreesWithBruteForceOnElementsOfAnyNumber() {
    for (int seed = 0; seed < 200; seed++) {
      int stride = new int[] {1, 7, 19}[seed % 3];
      int maxSize = 1 + seed % 7;
      List<BitSet> edges = randomEdges(seed, stride);

      assertThat(covers(edges(9 * stride, edges), CoverLimits.ofSize(9 * stride, maxSize)))
          .containsExactlyInAnyOrderElementsOf(
              bruteForce(edges, stride).stream()
                  .filter(cover -> cover.cardinality() <= maxSize)
                  .toList());
    }
  }

  @Test
  public void aFamilyCountsOnceAndIsNeverTakenWhole() {
    int[] familyOf = {0, 0, 0, 1, 1, 2, 2, 2, 3};
    for (int seed = 0; seed < 200; seed++) {
      int maxSize = 1 + seed % 4;
      List<BitSet> edges = randomEdges(seed, 1);
      List<BitSet> expected =
          bruteForce(edges, 1).stream()
              .filter(
                  cover ->
                      cover.stream().map(element -> familyOf[element]).distinct().count()
                          <= maxSize)
              .filter(
                  cover ->
                      cover.get(0, 3).cardinality() < 3
                          && cover.get(3, 5).cardinality() < 2
                          && cover.get(5, 8).cardinality() < 3)
              .toList();

      assertThat(covers(edges(9, edges), CoverLimits.ofFamilies(new int[] {3, 2, 3, 1}, maxSize)))
          .containsExactlyInAnyOrderElementsOf(expected);
    }
  }

  @Test
  public void threadsShareTheBranchesOfOneTarget() {
    // Six disjoint edges of three elements have 3^6 covers.
    Edges edges =
        edges(
            18,
            IntStream.range(0, 6).mapToObj(i -> Rows.bits(3 * i, 3 * i + 1, 3 * i + 2)).toList());
    List<BitSet> found = Collections.synchronizedList(new ArrayList<>());

    ParallelCover.run(
        new CoverProblem() {
          @Override
          public int targets() {
            return 1;
          }

          @Override
          public Search search(int target) {
            return (branches, sink, meter) ->
                Mmcs.cover(
                    edges,
                    CoverLimits.ofSize(18, 18),
                    branches,
                    (elements, size) -> sink.accept(0, elements, size, 0),
                    meter);
          }
        },
        3,
        () ->
            new ParallelCover.Collector() {
              @Override
              public void accept(int target, int[] elements, int size, long violations) {
                found.add(Rows.bits(Arrays.copyOf(elements, size)));
              }

              @Override
              public void finish() {}
            });

    assertThat(found).hasSize(729).doesNotHaveDuplicates();
  }

  private static List<BitSet> randomEdges(int seed, int stride) {
    Random random = new Random(seed);
    return Stream.generate(
            () ->
                Rows.bits(
                    random
                        .ints(2 + random.nextInt(3), 0, 9)
                        .map(element -> element * stride)
                        .toArray()))
        .limit(1 + seed % 12)
        .toList();
  }

  private static List<BitSet> bruteForce(List<BitSet> edges, int stride) {
    IntFunction<BitSet> set =
        mask ->
            Rows.bits(
                IntStream.range(0, 9)
                    .filter(i -> (mask >> i & 1) == 1)
                    .map(i -> i * stride)
                    .toArray());
    IntPredicate covers = mask -> edges.stream().allMatch(set.apply(mask)::intersects);
    return IntStream.range(0, 1 << 9)
        .filter(
            mask ->
                covers.test(mask)
                    && IntStream.range(0, 9)
                        .noneMatch(i -> (mask >> i & 1) == 1 && covers.test(mask ^ (1 << i))))
        .mapToObj(set)
        .toList();
  }

  private static Edges edges(int elements, List<BitSet> sets) {
    Edges edges = new Edges(elements);
    sets.forEach(set -> edges.addIfMinimal(Bits.of(elements, set.stream().toArray()), 4));
    return edges;
  }

  private static List<BitSet> covers(Edges edges, CoverLimits limits) {
    List<BitSet> covers = new ArrayList<>();
    Mmcs.cover(
        edges, limits, (elements, size) -> covers.add(Rows.bits(Arrays.copyOf(elements, size))));
    return covers;
  }
}
