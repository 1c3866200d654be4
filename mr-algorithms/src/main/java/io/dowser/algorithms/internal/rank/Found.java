package io.dowser.algorithms.internal.rank;

import io.dowser.algorithms.Dependency;

/**
 * A rule that a search found.
 *
 * @param order its place in the complete list, which settles ties
 */
record Found(Dependency rule, double error, Conjunction forbids, long order) {
  boolean isExact() {
    return error == 0;
  }
}
