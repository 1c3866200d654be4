package io.dowser.algorithms.internal.rank;

import io.dowser.kernel.Nulls;
import io.dowser.primitives.evidence.internal.Relations;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Tells whether a rule follows from known ones. It assumes a pair that breaks the rule. Where that
 * pair meets all predicates of a known rule but one, it must fail the last; if that leaves a column
 * no outcome, there is no such pair. For FDs this is their closure. It never errs, and for DCs it
 * can miss an implication that needs cases.
 */
final class Implications {
  private final List<Conjunction> known = new ArrayList<>();
  private final int[] possible;
  private final int any;

  Implications(int columns, Nulls nulls) {
    this.possible = new int[columns];
    this.any = nulls == Nulls.EQUAL ? Conjunction.ANY & ~Relations.INCOMPARABLE : Conjunction.ANY;
  }

  /** Adds a rule that holds exactly. */
  void add(Conjunction rule) {
    if (rule.others().length == 0) {
      known.add(rule);
      if (Arrays.stream(rule.outcomes()).anyMatch(Conjunction::isOrder)) {
        known.add(rule.mirrored());
      }
    }
  }

  boolean imply(Conjunction rule) {
    Arrays.fill(possible, any);
    for (int i = 0; i < rule.columns().length; i++) {
      possible[rule.columns()[i]] &= rule.outcomes()[i];
    }
    for (boolean narrowed = true; narrowed; ) {
      narrowed = false;
      for (Conjunction premise : known) {
        int open = onlyOpen(premise);
        if (open == premise.columns().length) {
          return true;
        }
        if (open >= 0) {
          possible[premise.columns()[open]] &= ~premise.outcomes()[open];
          narrowed = true;
        }
      }
    }
    return false;
  }

  /**
   * Returns the one predicate that the pair may or may not meet, if it meets all others; the number
   * of predicates if it meets all; and else -1.
   */
  private int onlyOpen(Conjunction premise) {
    int all = premise.columns().length;
    int open = all;
    for (int i = 0; i < all; i++) {
      int outcomes = possible[premise.columns()[i]];
      if ((outcomes & ~premise.outcomes()[i]) != 0) {
        if (open < all || (outcomes & premise.outcomes()[i]) == 0) {
          return -1;
        }
        open = i;
      }
    }
    return open;
  }
}
