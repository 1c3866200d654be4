package io.dowser.algorithms.internal.check;

import io.dowser.InputException;
import io.dowser.algorithms.Column;
import io.dowser.algorithms.Condition;
import io.dowser.algorithms.Dependency;
import io.dowser.algorithms.internal.OptionText;
import io.dowser.algorithms.internal.rules.RuleColumns;
import io.dowser.algorithms.internal.rules.RuleFile;
import io.dowser.avro.ColumnDescription;
import io.dowser.avro.Operands;
import io.dowser.avro.Relation;
import io.dowser.avro.Term;
import io.dowser.internal.Messages;
import io.dowser.kernel.Nulls;
import io.dowser.primitives.evidence.internal.Relations;
import io.dowser.table.Table;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Turns ODs and DCs into the clauses that checkRefinement counts. */
final class Translation {
  private final CheckedColumns columns;
  private final Table table;
  private final Constants constants;
  private final RuleFile.Entry entry;

  /** Makes the translation of one rule. A column's shared codes stand after all the columns. */
  Translation(CheckedColumns columns, Constants constants, RuleFile.Entry entry) {
    this.columns = columns;
    this.table = columns.table();
    this.constants = constants;
    this.entry = entry;
  }

  /** Tells whether a rule compares two different columns, which needs codes that they share. */
  static boolean crossesColumns(Dependency rule) {
    return rule instanceof Dependency.Dc dc
        && dc.conditions().stream()
            .anyMatch(
                each ->
                    each.left() instanceof Condition.RowCell left
                        && each.right() instanceof Condition.RowCell right
                        && !left.column().equals(right.column()));
  }

  List<List<Term>> clauses() {
    if (entry.rule() instanceof Dependency.Od od) {
      List<Term> terms =
          new ArrayList<>(
              od.context().stream().map(column -> term(column, Relations.EQUAL)).toList());
      terms.add(term(od.left(), Relations.LESS));
      terms.add(
          term(
              od.right(),
              od.direction() == Dependency.Direction.SAME ? Relations.GREATER : Relations.LESS));
      return List.of(terms);
    }
    if (entry.rule() instanceof Dependency.ListOd od) {
      return clausesOf(od);
    }
    Dependency.Dc dc = (Dependency.Dc) entry.rule();
    return List.of(terms(dc, dc.conditions()));
  }

  /**
   * Returns, for each column in which a null may meet an order because it sorts first, the clause
   * that counts the offenders with such a null. These are cheap only for predicates on one row.
   */
  Map<String, List<Term>> clausesOnNulls() {
    Map<String, List<Term>> clauses = new LinkedHashMap<>();
    if (table.nulls() == Nulls.EQUAL && entry.rule() instanceof Dependency.Dc dc) {
      for (Condition condition : dc.conditions()) {
        boolean less =
            condition.operator() == Condition.Operator.LESS
                || condition.operator() == Condition.Operator.AT_MOST;
        Condition.Operand greater = less ? condition.right() : condition.left();
        if (condition.operator().orders()
            && (less ? condition.left() : condition.right()) instanceof Condition.RowCell lesser
            && !(greater instanceof Condition.RowCell other && other.row() != lesser.row())
            && table.column(position(lesser.column())).getNulls() > 0) {
          List<Condition> narrowed = new ArrayList<>(dc.conditions());
          narrowed.add(
              new Condition(lesser, Condition.Operator.EQUAL, new Condition.Constant(null)));
          clauses.put(lesser.column().name(), terms(dc, narrowed));
        }
      }
    }
    return clauses;
  }

  private List<Term> terms(Dependency.Dc dc, List<Condition> conditions) {
    // A rule on s alone is its mirror image on t, whose rows are the ones that get listed.
    boolean mirrored = RuleColumns.cells(dc).allMatch(cell -> cell.row() == Condition.Row.S);
    return conditions.stream().map(condition -> term(condition, mirrored, entry.place())).toList();
  }

  /**
   * A pair breaks it if t is not after s on the left and is after s on the right: a clause for each
   * two places at which the lists first differ.
   */
  private List<List<Term>> clausesOf(Dependency.ListOd od) {
    List<List<Term>> all = new ArrayList<>();
    for (int left = 0; left <= od.lhs().size(); left++) {
      for (int right = 0; right < od.rhs().size(); right++) {
        List<Term> terms = new ArrayList<>();
        Stream.concat(od.lhs().stream().limit(left), od.rhs().stream().limit(right))
            .forEach(key -> terms.add(term(key.column(), Relations.EQUAL)));
        int after = od.rhs().get(right).descending() ? Relations.LESS : Relations.GREATER;
        if (left < od.lhs().size()) {
          terms.add(
              term(
                  od.lhs().get(left).column(),
                  od.lhs().get(left).descending() ? Relations.GREATER : Relations.LESS));
        } else {
          // Rows that agree on the left must agree on the right, which a null that equals nothing
          // does not.
          after |= Relations.INCOMPARABLE;
        }
        terms.add(term(od.rhs().get(right).column(), after));
        all.add(terms);
      }
    }
    return all;
  }

  private Term term(Column column, int outcomes) {
    return new Term(position(column), position(column), Operands.TS, outcomes, 0L);
  }

  private Term term(Condition condition, boolean mirrored, String place) {
    boolean swaps =
        !(condition.left() instanceof Condition.RowCell first)
            || (first.row() == Condition.Row.S
                && condition.right() instanceof Condition.RowCell second
                && second.row() == Condition.Row.T);
    Condition.RowCell left = (Condition.RowCell) (swaps ? condition.right() : condition.left());
    Condition.Operand right = swaps ? condition.left() : condition.right();
    Relation relation = Relation.valueOf(condition.operator().name());
    int outcomes = Relations.outcomes(swaps ? Relations.flipped(relation) : relation);
    Operands alone = left.row() == Condition.Row.T || mirrored ? Operands.TT : Operands.SS;
    int column = position(left.column());
    if (right instanceof Condition.Constant constant) {
      return new Term(column, -1, alone, outcomes, constants.place(column, constant, place));
    }
    Condition.RowCell other = (Condition.RowCell) right;
    int otherColumn = position(other.column());
    checkComparable(table.column(column), table.column(otherColumn), place);
    int shift = column == otherColumn ? 0 : table.columnCount();
    return new Term(
        column + shift,
        otherColumn + shift,
        other.row() == left.row() ? alone : Operands.TS,
        outcomes,
        0L);
  }

  private static void checkComparable(
      ColumnDescription one, ColumnDescription other, String place) {
    if (one.getType() != other.getType() && one.getDistinct() > 0 && other.getDistinct() > 0) {
      throw new InputException(
          "%s: column %s is of type %s and %s of type %s, so they do not compare. Give both one type, with 'set column-type'."
              .formatted(
                  place,
                  Messages.quoted(one.getName()),
                  OptionText.of(one.getType()),
                  Messages.quoted(other.getName()),
                  OptionText.of(other.getType())));
    }
  }

  private int position(Column column) {
    return columns.position(entry, column);
  }
}
