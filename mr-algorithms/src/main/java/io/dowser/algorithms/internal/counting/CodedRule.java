package io.dowser.algorithms.internal.counting;

import io.dowser.avro.Target;
import io.dowser.avro.Term;
import io.dowser.primitives.refinement.internal.Offenders;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A rule that is counted on the codes of its columns, after the scan. */
public interface CodedRule {
  /** Asks for the counts of all such rules of a table. */
  interface Counts {
    /** Asks for the pairs that meet any of some clauses, as {@link PairCounts} does. */
    Offenders pairs(List<List<Term>> alternatives, boolean marksRows);

    /** Asks for the rows to delete, as {@link DeletionCounts} does. */
    Offenders deletions(Stream<Integer> side, Target target);
  }

  /** Asks for its counts, and so names all the columns that it needs. */
  void ask(PairLayout layout, Predicate<String> hasNulls, Counts counts);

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
