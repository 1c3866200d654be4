package io.dowser.algorithms;

import io.dowser.algorithms.internal.results.RuleText;
import java.util.List;

/** A rule that a table obeys. Its {@code toString} is its text form. */
public interface Dependency {
  /** A key: no two rows agree on all of the columns. */
  record Ucc(List<Column> columns) implements Dependency {
    @Override
    public String toString() {
      return RuleText.of(this);
    }
  }

  /** A functional dependency: rows that agree on the left side agree on the right. */
  record Fd(List<Column> lhs, Column rhs) implements Dependency {
    @Override
    public String toString() {
      return RuleText.of(this);
    }
  }
}
