package io.dowser.primitives.refinement.internal;

import io.dowser.kernel.internal.Numbers;

/**
 * Tells which targets are exposed to a pair of rows: those with a left side, from some node down,
 * on which the pair agrees. That depends only on the columns below the node. Those have few values,
 * so few cases occur, and a cache spares most searches of the tree.
 */
final class ExposedTargets {
  private static final int CACHE_BITS = 14;

  /**
   * A search for all targets takes longer than one for those that a pair violates. It pays once a
   * case has come this often, since later pairs then need no comparison.
   */
  private static final int OFTEN = 3;

  /** An entry has a node's name, these two, and then the words of the agreements. */
  private static final int UNSURE = 1;

  private static final int VISITS = 2;
  private static final int KEY = 3;

  private final long[] cache;

  private final int trees;

  ExposedTargets(int trees, int words) {
    this.trees = trees;
    this.cache = new long[(KEY + words) << CACHE_BITS];
  }

  /** Returns the exposed targets, and any others that no search has ruled out yet. */
  long atMost(int tree, CandidateNode node, long[] agreements) {
    if (node.children.length == 0) {
      return node.targets;
    }
    int entry = entry(tree, node, agreements);
    if (cache[entry + UNSURE] != 0 && ++cache[entry + VISITS] == OFTEN) {
      cache[entry + UNSURE] = node.targetsWithin(agreements, cache[entry + UNSURE]);
    }
    return cache[entry + UNSURE];
  }

  /** Returns those of some targets that are exposed. */
  long among(long targets, int tree, CandidateNode node, long[] agreements) {
    int unsure = entry(tree, node, agreements) + UNSURE;
    long wanted = cache[unsure] & targets;
    long exposed = wanted == 0 ? 0 : node.targetsWithin(agreements, wanted);
    cache[unsure] &= ~wanted | exposed;
    return exposed;
  }

  /** Returns where a case stands in the cache. A new one takes the place of another. */
  private int entry(int tree, CandidateNode node, long[] agreements) {
    // A node gets a new time, and so a new name, whenever a candidate is added below it.
    long name = node.changed * trees + tree;
    // Columns that are not below the node make no difference.
    long low = agreements[0] & node.lowBelow;
    long hash = (Long.rotateLeft(name, 31) ^ low) * Numbers.GOLDEN;
    for (int word = 1; word < agreements.length; word++) {
      hash = (Long.rotateLeft(hash, 31) ^ agreements[word]) * Numbers.GOLDEN;
    }
    int entry = (int) (hash >>> -CACHE_BITS) * (KEY + agreements.length);
    long mismatch = (cache[entry] ^ name) | (cache[entry + KEY] ^ low);
    for (int word = 1; word < agreements.length; word++) {
      mismatch |= cache[entry + KEY + word] ^ agreements[word];
    }
    if (mismatch != 0) {
      cache[entry] = name;
      cache[entry + UNSURE] = node.reach;
      cache[entry + VISITS] = 0;
      cache[entry + KEY] = low;
      for (int word = 1; word < agreements.length; word++) {
        cache[entry + KEY + word] = agreements[word];
      }
    }
    return entry;
  }
}
