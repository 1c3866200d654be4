package io.dowser.algorithms.internal.rank;

import io.dowser.algorithms.Command;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.internal.check.DeletionCounts;
import io.dowser.algorithms.internal.check.ShownRows;
import io.dowser.algorithms.internal.check.Values;
import io.dowser.algorithms.internal.hybrid.HydraPlan;
import io.dowser.algorithms.internal.lattice.ApproximatePlan;
import io.dowser.algorithms.internal.pivot.PivotPlan;
import io.dowser.algorithms.internal.plan.Plan;
import io.dowser.algorithms.internal.plan.Sequence;
import io.dowser.algorithms.internal.search.CrossColumnPlan;
import io.dowser.algorithms.internal.search.DenialSpace;
import io.dowser.algorithms.internal.search.SearchSpace;
import io.dowser.algorithms.internal.search.Tolerance;
import io.dowser.table.Table;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A profile: on one encoded table, a search for each kind of rule and two for near-rules, and then
 * their ranking.
 */
public final class ProfilePlan {
  /** What stands for the algorithm of a profile, and so names its workflow. */
  public static final String NAME = "profile";

  /** The stages that ranking adds to a search. */
  public static final List<String> RANKING_STAGES =
      List.of(Values.STAGE, DeletionCounts.DELETIONS, DeletionCounts.BY_GROUP, ShownRows.ROWS);

  /** The stages of a profile's searches, but for those that ranking has too. */
  public static final List<String> STAGES =
      Stream.of(PivotPlan.STAGES, CrossColumnPlan.STAGES, List.of(HydraPlan.VIOLATIONS))
          .flatMap(List::stream)
          .toList();

  private static final String KEYS = "keys";
  private static final String FDS = "FDs";
  private static final String ORDERS = "orders";
  private static final String DENIALS = "DCs";
  private static final String NEAR_KEYS = "near-keys";
  private static final String NEAR_FDS = "near-FDs";
  private static final String SEARCH = "search";

  private ProfilePlan() {}

  public static Plan of(Table table, Settings settings) {
    Limits limits = new Limits(table, settings);
    Settings exact = settings.with(Option.MAX_ERROR, BigDecimal.ZERO);
    Map<String, Plan> searches = new LinkedHashMap<>();
    searches.put(
        KEYS,
        new SearchSpace(table, upTo(exact, Command.UCC, limits.of("ucc")))
            .searchedBy(PivotPlan::new));
    searches.put(
        FDS,
        new SearchSpace(table, upTo(exact, Command.FD, limits.of("fd")))
            .searchedBy(PivotPlan::new));
    searches.put(
        ORDERS,
        SearchSpace.compatibilities(table, upTo(exact, Command.OD, limits.of("od")))
            .searchedBy(PivotPlan::new));
    if (limits.of("dc") > 0) {
      searches.put(
          DENIALS,
          DenialSpace.searchedBy(
              table, upTo(exact, Command.DC, limits.of("dc")), HydraPlan::fromSmallSample));
    }
    List<String> complete = List.copyOf(searches.keySet());
    List<String> near = List.of();
    if (Tolerance.ofRows(settings, table.rows()).violations() > 0) {
      near = List.of(NEAR_KEYS, NEAR_FDS);
      searches.put(
          NEAR_KEYS,
          new SearchSpace(table, upTo(settings, Command.UCC, limits.of(Limits.NEAR)))
              .searchedBy(ApproximatePlan::new));
      searches.put(
          NEAR_FDS,
          new SearchSpace(table, upTo(settings, Command.FD, limits.of(Limits.NEAR)))
              .searchedBy(ApproximatePlan::new));
    }
    Sequence parts = new Sequence();
    // The summary says what each search's notices would, such as that there is no key.
    searches.forEach((name, search) -> parts.then(name, step -> search.next(step.unheard())));
    return rank(parts, table, new Scope(settings, limits.of("fd"), limits.of("od")), complete, near)
        .then(ExamplesPlan.NAME, new ExamplesPlan(table));
  }

  /** Returns a search that ends with the ranking that a profile would give its rules. */
  public static Plan ranked(Plan search, Table table, Settings settings) {
    return rank(
        new Sequence().then(SEARCH, search),
        table,
        new Scope(settings, settings.get(Option.MAX_SIZE), Integer.MAX_VALUE),
        List.of(SEARCH),
        List.of());
  }

  private static Sequence rank(
      Sequence searches, Table table, Scope scope, List<String> complete, List<String> near) {
    return searches
        .then(TraitsPlan.NAME, new TraitsPlan(table, scope))
        .then(ScoresPlan.NAME, new ScoresPlan(table, scope, complete, near));
  }

  private static Settings upTo(Settings settings, Command command, int size) {
    return settings.forCommand(command).with(Option.MAX_SIZE, size);
  }
}
