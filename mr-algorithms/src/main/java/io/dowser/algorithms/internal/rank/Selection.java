package io.dowser.algorithms.internal.rank;

import static java.util.Objects.requireNonNull;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.Dependency;
import io.dowser.algorithms.internal.rules.Orders;
import io.dowser.avro.Section;
import io.dowser.avro.internal.ColumnTraits;
import io.dowser.avro.internal.Example;
import io.dowser.avro.internal.RankedRule;
import io.dowser.primitives.refinement.internal.Offenders;
import io.dowser.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Orders the scored rules of each section, and leaves out those that say nothing new. */
final class Selection {
  /** Below this mu+, a near-FD owes more to its nearly unique left side than to its right. */
  private static final double LEAST_MU = 0.5;

  private final Table table;
  private final Intake intake;
  private final Measurements measured;
  private final Scope scope;
  private final Map<Section, List<Scored>> sections = new EnumMap<>(Section.class);
  private final List<Conjunction> equivalences = new ArrayList<>();

  /** Scores the shortlists. The scores are void while the measurements have a stage to run. */
  Selection(
      Table table,
      List<ColumnTraits> traits,
      Intake intake,
      Scorer scorer,
      Measurements measured,
      Scope scope) {
    this.table = table;
    this.intake = intake;
    this.measured = measured;
    this.scope = scope;
    List<Found> equivalent =
        Equivalents.cycles(table.names(), traits).stream().map(fd -> intake.found(fd, 0)).toList();
    equivalent.forEach(fd -> equivalences.add(fd.forbids()));
    for (Section section : Section.values()) {
      List<Found> found =
          section == Section.EQUIVALENT && scope.shows(section)
              ? equivalent
              : intake.shortlist(section);
      sections.put(
          section,
          new ArrayList<>(found.stream().map(rule -> scorer.score(rule, section)).toList()));
    }
    section(Section.ORDER).replaceAll(this::joined);
  }

  /** Returns the rules that are kept, section by section and the best first. */
  List<RankedRule> rank() {
    section(Section.KEY).sort(Scored.BEST_KEY_FIRST);
    section(Section.NEAR_KEY).sort(Scored.BEST_KEY_FIRST);
    // With no repeats, the left side is a key, but for duplicate rows.
    section(Section.FD).removeIf(fd -> measured.repeats(fd.found().forbids().context()) == 0);
    keepNew(Section.FD, knowing());
    keepNew(Section.ORDER, knowing(Section.KEY, Section.FD));
    keepNew(Section.DENIAL, knowing(Section.KEY, Section.FD, Section.ORDER));
    pickNearFds();
    section(Section.ORDER).stream()
        .limit(scope.printed(Section.ORDER, section(Section.ORDER)))
        .forEach(
            order -> {
              if (order.found().rule() instanceof Dependency.ListOd od) {
                section(Section.FD).removeIf(fd -> fd.found().rule().equals(Orders.fd(od)));
              }
            });
    if (!scope.isProfile()) {
      for (Section other : List.of(Section.EQUIVALENT, Section.CONSTANT)) {
        section(Section.FD).addAll(requireNonNull(sections.remove(other)));
      }
      section(Section.FD).sort(Scored.BEST_FIRST);
    }
    List<RankedRule> ranked = new ArrayList<>();
    sections.forEach(
        (section, rules) -> {
          for (int i = 0; i < Math.min(rules.size(), scope.kept()); i++) {
            Scored rule = rules.get(i);
            rule.score().setRank(i + 1);
            ranked.add(
                new RankedRule(
                    rule.found().rule().toString(),
                    rule.found().error(),
                    rule.score(),
                    i < scope.printed(section, rules),
                    examples(rule.examples(), rule.found().isExact() ? 1 : Integer.MAX_VALUE)));
          }
        });
    return ranked;
  }

  static List<Example> examples(Offenders rows, int most) {
    return rows.partners().entrySet().stream()
        .limit(most)
        .map(pair -> new Example(pair.getKey(), pair.getValue(), null))
        .toList();
  }

  /**
   * Returns a compatibility with no context as "A orders B", if one column determines the other.
   */
  private Scored joined(Scored order) {
    Dependency.Od od = (Dependency.Od) order.found().rule();
    int[] columns = order.found().forbids().columns();
    if (!od.context().isEmpty()) {
      return order;
    }
    long forward = measured.ofFd(new int[] {columns[0]}, columns[1]).violations();
    long backward = measured.ofFd(new int[] {columns[1]}, columns[0]).violations();
    return forward == 0
        ? order.as(Orders.of(od.left(), od.right(), od.direction()))
        : backward == 0 ? order.as(Orders.of(od.right(), od.left(), od.direction())) : order;
  }

  private Implications knowing(Section... others) {
    Implications known = new Implications(table.columnCount(), table.nulls());
    equivalences.forEach(known::add);
    Arrays.stream(others).flatMap(other -> intake.premises(other).stream()).forEach(known::add);
    return known;
  }

  /**
   * Drops the rules that follow from the known ones, from shorter ones, or from better ones as
   * short.
   */
  private void keepNew(Section section, Implications known) {
    List<Scored> rules = section(section);
    rules.sort(
        Comparator.<Scored>comparingInt(rule -> rule.found().forbids().size())
            .thenComparing(Scored.BEST_FIRST));
    List<Scored> kept = new ArrayList<>();
    for (Scored rule : rules) {
      if (!known.imply(rule.found().forbids())) {
        kept.add(rule);
        if (rule.found().isExact()) {
          known.add(rule.found().forbids());
        }
      }
    }
    kept.sort(Scored.BEST_FIRST);
    sections.put(section, kept);
  }

  /**
   * The near-FDs of one right side mostly show the same wrong cells, so each counts half the one
   * before.
   */
  private void pickNearFds() {
    List<Scored> rules = section(Section.NEAR_FD);
    rules.removeIf(
        fd ->
            fd.found().forbids().size() > 1
                && (fd.score().getMu() < LEAST_MU || fd.score().getMayBeChance()));
    rules.sort(Scored.BEST_FIRST);
    Map<Column, Double> weights = new HashMap<>();
    Map<Found, Double> priorities = new HashMap<>();
    for (Scored fd : rules) {
      double weight =
          weights.merge(
              ((Dependency.Fd) fd.found().rule()).rhs(), 1.0, (before, unused) -> before / 2);
      priorities.put(fd.found(), weight * fd.score().getScore());
    }
    rules.sort(Comparator.comparingDouble(fd -> -requireNonNull(priorities.get(fd.found()))));
  }

  private List<Scored> section(Section section) {
    return requireNonNull(sections.get(section));
  }
}
