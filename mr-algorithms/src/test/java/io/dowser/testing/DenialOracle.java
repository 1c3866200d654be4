package io.dowser.testing;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds denial constraints by trying every conjunction against every ordered pair of rows. */
public final class DenialOracle {
  private static final List<String> OPERATORS = List.of("=", "!=", "<", "<=", ">", ">=");
  private static final List<String> ROWS = List.of("ts", "tt", "ss");
  private static final Map<String, List<String>> WEAKER =
      Map.of("<", List.of("<=", "!="), ">", List.of(">=", "!="), "=", List.of("<=", ">="));
  private static final Map<String, String> FLIPPED =
      Map.of("<", ">", ">", "<", "<=", ">=", ">=", "<=");
  private static final Comparator<Term> ORDER =
      Comparator.comparingInt(Term::left)
          .thenComparingInt(Term::right)
          .thenComparingInt(term -> ROWS.indexOf(term.rows()))
          .thenComparingInt(term -> OPERATORS.indexOf(term.operator()));

  private record Term(int left, int right, String rows, String operator) {
    Term with(String other) {
      return new Term(left, right, rows, other);
    }

    Term mirror() {
      return rows.equals("ts")
          ? new Term(right, left, rows, FLIPPED.getOrDefault(operator, operator))
          : new Term(left, right, rows.equals("tt") ? "ss" : "tt", operator);
    }

    List<String> cells() {
      return List.of(rows.charAt(0) + ".c" + left, rows.charAt(1) + ".c" + right);
    }
  }

  private final TestTable table;
  private final boolean nullsDistinct;
  private final int maxSize;
  private int tolerance;

  /** For each predicate, in the output order, the ordered pairs of rows that meet it. */
  private final Map<Term, BitSet> pairs = new LinkedHashMap<>();

  public DenialOracle(TestTable table, boolean nullsDistinct, int maxSize, boolean crossColumns) {
    this.table = table;
    this.nullsDistinct = nullsDistinct;
    this.maxSize = maxSize;
    for (int left = 0; left < table.columns(); left++) {
      for (int right = 0; right < table.columns(); right++) {
        if (left == right || (crossColumns && comparable(left, right))) {
          for (String rows : ROWS.subList(0, left < right ? 3 : 1)) {
            for (String operator : OPERATORS.subList(0, isText(left) ? 2 : 6)) {
              Term term = new Term(left, right, rows, operator);
              pairs.put(term, pairsThatMeet(term));
            }
          }
        }
      }
    }
  }

  /** Lets so many ordered pairs break a constraint. */
  public DenialOracle tolerating(int violations) {
    tolerance = violations;
    return this;
  }

  public List<String> rules() {
    List<String> rules = new ArrayList<>();
    Deque<List<Term>> queue = new ArrayDeque<>(List.of(List.of()));
    while (!queue.isEmpty()) {
      List<Term> rule = queue.remove();
      if (holds(rule)) {
        if (isMinimal(rule) && isFirstOfMirrors(rule) && canBeMet(rule, new HashMap<>())) {
          String text =
              rule.stream()
                  .map(term -> String.join(" " + term.operator() + " ", term.cells()))
                  .collect(Collectors.joining(" and "));
          rules.add("not (" + (rule.isEmpty() ? "true" : text) + ")");
        }
      } else if (rule.size() < maxSize) {
        pairs.keySet().stream()
            .filter(
                term ->
                    rule.isEmpty() || ORDER.compare(term, rule.get(rule.size() - 1).with(">=")) > 0)
            .forEach(term -> queue.add(Stream.concat(rule.stream(), Stream.of(term)).toList()));
      }
    }
    return rules;
  }

  private boolean holds(List<Term> rule) {
    BitSet all = new BitSet();
    all.set(0, table.rows().size() * (table.rows().size() - 1));
    rule.forEach(term -> all.and(pairs.get(term)));
    return all.cardinality() <= tolerance;
  }

  private boolean isMinimal(List<Term> rule) {
    for (Term term : rule) {
      List<Term> rest = rule.stream().filter(other -> !other.equals(term)).toList();
      Stream<Term> weaker =
          WEAKER.getOrDefault(term.operator(), List.of()).stream()
              .map(term::with)
              .filter(pairs::containsKey);
      if (holds(rest)
          || weaker.anyMatch(
              other -> holds(Stream.concat(rest.stream(), Stream.of(other)).toList()))) {
        return false;
      }
    }
    return true;
  }

  private static boolean isFirstOfMirrors(List<Term> rule) {
    return Arrays.compare(
            rule.toArray(Term[]::new),
            rule.stream().map(Term::mirror).sorted(ORDER).toArray(Term[]::new),
            ORDER)
        <= 0;
  }

  /** Tries all small values for the cells that have none yet. */
  private boolean canBeMet(List<Term> rule, Map<String, Integer> values) {
    List<String> cells = rule.stream().flatMap(term -> term.cells().stream()).distinct().toList();
    for (Term term : rule) {
      if (values.keySet().containsAll(term.cells())
          && !meets(
              values.get(term.cells().get(0)), term.operator(), values.get(term.cells().get(1)))) {
        return false;
      }
    }
    return values.size() == cells.size()
        || IntStream.range(0, cells.size())
            .anyMatch(
                value -> {
                  Map<String, Integer> more = new HashMap<>(values);
                  more.put(cells.get(values.size()), value);
                  return canBeMet(rule, more);
                });
  }

  private BitSet pairsThatMeet(Term term) {
    BitSet meeting = new BitSet();
    int pair = 0;
    for (int t = 0; t < table.rows().size(); t++) {
      for (int s = 0; s < table.rows().size(); s++) {
        if (t != s) {
          Integer left = table.rows().get(term.rows().charAt(0) == 't' ? t : s)[term.left()];
          Integer right = table.rows().get(term.rows().charAt(1) == 't' ? t : s)[term.right()];
          meeting.set(pair++, meets(left, term.operator(), right));
        }
      }
    }
    return meeting;
  }

  private boolean meets(Integer left, String operator, Integer right) {
    if (nullsDistinct && (left == null || right == null)) {
      return operator.equals("!=");
    }
    int order = Comparator.nullsFirst(Comparator.<Integer>naturalOrder()).compare(left, right);
    return operator.equals("!=")
        ? order != 0
        : operator.contains(order == 0 ? "=" : order < 0 ? "<" : ">");
  }

  private boolean isText(int column) {
    return table.text().contains(column) || values(column).isEmpty();
  }

  private boolean comparable(int left, int right) {
    NavigableSet<Integer> one = values(left);
    NavigableSet<Integer> other = values(right);
    if (isText(left) != isText(right) || one.isEmpty() || other.isEmpty()) {
      return false;
    }
    return isText(left)
        ? 10 * one.stream().filter(other::contains).count()
            >= 3L * Math.min(one.size(), other.size())
        : one.first() <= other.last() && other.first() <= one.last();
  }

  private NavigableSet<Integer> values(int column) {
    return table.rows().stream()
        .map(row -> row[column])
        .filter(Objects::nonNull)
        .collect(Collectors.toCollection(TreeSet::new));
  }
}
