package io.dowser.algorithms.internal.counting;

import io.dowser.primitives.refinement.internal.Offenders;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** A rule that is counted on the codes of its columns, after the scan. */
public interface CodedRule {
  /** Has a layout place each column that it needs. */
  void nameColumns(PairLayout layout, Predicate<String> hasNulls);

  /** Asks for its counts, and perhaps for the marks of all its offending rows. */
  void ask(
      PairLayout layout,
      Predicate<String> hasNulls,
      DeletionCounts rows,
      PairCounts pairs,
      boolean splits);

  /** Returns who writes those marks, once it has asked for them. */
  default int finder() {
    throw new IllegalStateException("Only the scan marks such rows");
  }

  /** Returns its violations, by row ids, once they are counted. */
  Offenders offenders();

  /** Returns how many they are. */
  default long violations() {
    return offenders().violations();
  }

  /** Tells whether it needs a number of 31 bits for each row. */
  default boolean numbersRows() {
    return false;
  }

  /** Says so if its allowance lets many of the rows offend. Call it for a rule that holds. */
  default Optional<String> noticeOnAllowance(long rows) {
    return Optional.empty();
  }

  /**
   * Returns the columns in which an offending row has a null that the rule took for the least
   * value.
   */
  default List<String> orderedNulls(Predicate<String> isNullInShownRow) {
    return List.of();
  }
}
