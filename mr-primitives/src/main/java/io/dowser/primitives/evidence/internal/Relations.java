package io.dowser.primitives.evidence.internal;

import io.dowser.avro.Denial;
import io.dowser.avro.Operands;
import io.dowser.avro.Relation;
import io.dowser.primitives.evidence.EvidenceSpace;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** What each {@link Relation} means, in the outcomes of {@link EvidenceSpace#outcome}. */
public final class Relations {
  /** Sets of outcomes, with a bit for each. An unordered comparison that differs has "less". */
  public static final int EQUAL = 1;

  public static final int LESS = 1 << 1;
  public static final int GREATER = 1 << 2;
  public static final int INCOMPARABLE = 1 << 3;

  private Relations() {}

  /** Returns the set of the outcomes under which a relation holds. */
  public static int outcomes(Relation relation) {
    return switch (relation) {
      case EQUAL -> EQUAL;
      case UNEQUAL -> LESS | GREATER | INCOMPARABLE;
      case LESS -> LESS;
      case AT_MOST -> LESS | EQUAL;
      case GREATER -> GREATER;
      case AT_LEAST -> GREATER | EQUAL;
    };
  }

  /** Returns the relation that holds with the operands swapped. */
  public static Relation flipped(Relation relation) {
    return switch (relation) {
      case EQUAL, UNEQUAL -> relation;
      case LESS -> Relation.GREATER;
      case AT_MOST -> Relation.AT_LEAST;
      case GREATER -> Relation.LESS;
      case AT_LEAST -> Relation.AT_MOST;
    };
  }

  /** Returns the constraint that says the same with t and s swapped. */
  public static Denial mirror(Denial denial, EvidenceSpace space) {
    SortedMap<Integer, Relation> mirrored = new TreeMap<>();
    for (int i = 0; i < denial.getComparisons().size(); i++) {
      int comparison = denial.getComparisons().get(i);
      Relation relation = denial.getRelations().get(i);
      mirrored.put(
          space.mirrorOf(comparison),
          space.comparison(comparison).getOperands() == Operands.TS ? flipped(relation) : relation);
    }
    return new Denial(List.copyOf(mirrored.keySet()), List.copyOf(mirrored.values()));
  }
}
