package io.dowser.algorithms.internal.discovery.hybrid;

import io.dowser.algorithms.internal.discovery.RuleCollector;
import io.dowser.algorithms.internal.discovery.SearchSpace;
import io.dowser.avro.Candidate;
import io.dowser.avro.ColumnSet;
import io.dowser.avro.internal.CandidateBlock;
import io.dowser.kernel.Packed;
import io.dowser.kernel.internal.Bits;
import io.dowser.kernel.internal.Lists;
import io.dowser.primitives.evidence.EvidenceSets;
import io.dowser.primitives.refinement.internal.CandidateTree;
import io.dowser.primitives.refinement.internal.TargetGroup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * HyFD's tree of the minimal candidates that no evidence has refuted, for any number of targets.
 */
final class PrefixTree {
  private final SearchSpace space;
  private final List<CandidateTree> trees;

  /** Reads the tree from a step's state. With no state, it has the single columns. */
  PrefixTree(SearchSpace space, List<CandidateBlock> state) {
    this.space = space;
    this.trees =
        TargetGroup.of(space.targets(), space.evidence()).stream()
            .map(group -> new CandidateTree(group, 0, space.maxSize()))
            .toList();
    for (CandidateBlock block : state) {
      int[] columns = Packed.ints(block.getColumns());
      int[] sizes = Packed.ints(block.getSizes());
      long[] targets = Packed.longs(block.getTargets());
      for (int side = 0, start = 0; side < sizes.length; start += sizes[side++]) {
        trees
            .get(block.getGroup())
            .add(Arrays.copyOfRange(columns, start, start + sizes[side]), targets[side]);
      }
    }
    if (state.isEmpty()) {
      // No searched column is constant, so the empty left side fails for each.
      for (CandidateTree tree : trees) {
        tree.add(new int[0], tree.group().all());
        tree.specialise(Bits.all(space.columns()), 0);
      }
    }
  }

  /**
   * Makes the tree the minimal cover of its evidence so far and this. Returns how many left sides
   * fell.
   */
  long specialise(EvidenceSets evidence) {
    long refuted = 0;
    for (int set : space.evidence().fewestDifferencesFirst(evidence)) {
      for (CandidateTree tree : trees) {
        refuted += tree.specialise(evidence.sets(), set * evidence.words());
      }
    }
    return refuted;
  }

  /** Returns the candidates that have at least n columns, by their size. */
  SortedMap<Integer, List<Candidate>> levels(int from) {
    Map<List<Integer>, Candidate> bySide = new LinkedHashMap<>();
    for (CandidateTree tree : trees) {
      tree.forEach(
          (columns, targets) -> {
            if (columns.length >= from) {
              bySide
                  .computeIfAbsent(
                      Lists.of(columns),
                      side -> new Candidate(new ColumnSet(bySide.size(), side), new ArrayList<>()))
                  .getTargets()
                  .addAll(tree.group().targetsOf(targets));
            }
          });
    }
    return bySide.values().stream()
        .collect(
            Collectors.groupingBy(
                each -> each.getSide().getColumns().size(), TreeMap::new, Collectors.toList()));
  }

  void report(RuleCollector rules) {
    for (int group = 0; group < trees.size(); group++) {
      int first = group * Long.SIZE;
      trees
          .get(group)
          .forEach(
              (columns, targets) -> {
                for (int target : Bits.members(new long[] {targets})) {
                  rules.accept(first + target, columns, columns.length, 0);
                }
              });
    }
    rules.finish();
  }

  List<CandidateBlock> toRecords() {
    List<CandidateBlock> blocks = new ArrayList<>();
    for (CandidateTree tree : trees) {
      IntStream.Builder sizes = IntStream.builder();
      IntStream.Builder columns = IntStream.builder();
      LongStream.Builder targets = LongStream.builder();
      tree.forEach(
          (side, own) -> {
            sizes.add(side.length);
            Arrays.stream(side).forEach(columns);
            targets.add(own);
          });
      long[] masks = targets.build().toArray();
      blocks.add(
          new CandidateBlock(
              blocks.size(),
              Packed.of(sizes.build().toArray()),
              Packed.of(columns.build().toArray()),
              Packed.of(masks, masks.length)));
    }
    return blocks;
  }
}
