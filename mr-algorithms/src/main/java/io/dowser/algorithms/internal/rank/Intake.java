package io.dowser.algorithms.internal.rank;

import static java.util.Objects.requireNonNull;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.Dependency;
import io.dowser.algorithms.internal.results.RuleJson;
import io.dowser.avro.Section;
import io.dowser.avro.internal.ColumnTraits;
import io.dowser.kernel.Nulls;
import io.dowser.table.Table;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Sorts the rules of the searches into sections as they stream past, and keeps a shortlist of each.
 */
final class Intake {
  /** So many rules of a section are measured, or five for each that is wanted if that is more. */
  private static final int SHORTLIST = 500;

  private static final int PREMISES = 2000;

  private final Map<Section, Shortlist> shortlists = new EnumMap<>(Section.class);

  /** The shortest exact rules of each section, whether or not they are shown. */
  private final Map<Section, List<Conjunction>> premises = new EnumMap<>(Section.class);

  private final Map<String, Long> counts = new TreeMap<>();
  private final Map<Column, Integer> positions = new HashMap<>();
  private final List<ColumnTraits> traits;
  private final Table table;
  private final Scorer scorer;
  private final Scope scope;
  private long order;
  private long restating;

  Intake(Table table, List<ColumnTraits> traits, Scorer scorer, Scope scope) {
    this.table = table;
    this.traits = traits;
    this.scorer = scorer;
    this.scope = scope;
    table.names().forEach(name -> positions.put(Column.named(name), positions.size()));
    for (Section section : Section.values()) {
      shortlists.put(section, new Shortlist(Math.max(SHORTLIST, 5L * scope.kept())));
      premises.put(section, new ArrayList<>());
    }
  }

  /** Takes a rule of a search whose rules all count. */
  void add(Dependency rule, double error) {
    Found found = found(rule, error);
    counts.merge(RuleJson.kind(rule), 1L, Long::sum);
    if (rule instanceof Dependency.Dc && restates(found)) {
      restating++;
      remember(Section.ORDER, found);
    } else if (rule instanceof Dependency.Fd fd) {
      offer(fd.lhs().isEmpty() && found.isExact() ? Section.CONSTANT : Section.FD, found);
    } else {
      offer(
          rule instanceof Dependency.Ucc
              ? Section.KEY
              : rule instanceof Dependency.Od ? Section.ORDER : Section.DENIAL,
          found);
    }
  }

  /**
   * Takes a key or an FD of a search for near-rules, whose exact rules another search has found.
   */
  void addNear(Dependency rule, double error) {
    if (error > 0) {
      counts.merge(Limits.NEAR, 1L, Long::sum);
      offer(
          rule instanceof Dependency.Ucc ? Section.NEAR_KEY : Section.NEAR_FD, found(rule, error));
    }
  }

  Found found(Dependency rule, double error) {
    return new Found(
        rule,
        error,
        Conjunction.of(rule, column -> requireNonNull(positions.get(column))),
        order++);
  }

  List<Found> shortlist(Section section) {
    return requireNonNull(shortlists.get(section)).rules();
  }

  List<Conjunction> premises(Section section) {
    return requireNonNull(premises.get(section));
  }

  Map<String, Long> counts() {
    return counts;
  }

  /** Returns the number of DCs that are keys, FDs or ODs in another spelling. */
  long restating() {
    return restating;
  }

  /** No other command finds an order that has violations. */
  private boolean restates(Found dc) {
    return dc.forbids()
        .hasSimplerKind(
            dc.isExact() ? scope.longestOrderContext() : -1,
            column -> table.nulls() == Nulls.DISTINCT && table.column(column).getNulls() > 0);
  }

  private void offer(Section section, Found found) {
    if (!hasTwin(found.forbids())) {
      remember(section, found);
      if (scope.shows(section)) {
        requireNonNull(shortlists.get(section)).offer(found, scorer.promise(found));
      }
    }
  }

  private void remember(Section section, Found found) {
    if (found.isExact() && premises(section).size() < PREMISES) {
      premises(section).add(found.forbids());
    }
  }

  /**
   * Tells whether the same rule holds of an earlier, equivalent column. Orders do not carry over.
   */
  private boolean hasTwin(Conjunction rule) {
    for (int i = 0; i < rule.columns().length; i++) {
      int column = rule.columns()[i];
      if (!Conjunction.isOrder(rule.outcomes()[i])
          && traits.get(column).getRepresentative() != column) {
        return true;
      }
    }
    return false;
  }
}
