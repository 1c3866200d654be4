package io.dowser.algorithms;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dowser.InputException;
import io.dowser.algorithms.internal.command.CheckPlan;
import io.dowser.algorithms.internal.output.RuleExport;
import io.dowser.algorithms.internal.rule.file.RuleFile;
import io.dowser.job.Resources;
import io.dowser.testing.DbtQueries;
import io.dowser.testing.Sandbox;
import io.dowser.testing.SqlEngines;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.Rule;
import org.junit.Test;

/** Rules on the aggregates of a table, and of its groups. */
public class AggregateTest {
  private static final String ORDERS =
      """
      id,country,total,placed,zip
      1,DE,10.50,2024-01-30,0999
      2,DE,20,2024-01-31,1000
      3,FR,-5,2024-01-29,999
      4,,7.25,,
      """;
  private static final String TYPES =
      "set column-type g number\nset column-type n number\nset column-type m number\nset column-type t text\nset column-type d date\n";

  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void allShareOneJobAndShowTheirValues() throws IOException {
    sandbox.conf().setBoolean(CheckPlan.PRINTS_ONLY, true);
    Sandbox.Outcome outcome =
        sandbox.run(
            onShop(
                """
                check (sum(total) = (select sum(amount) from payments where state = 'ok'))
                check (avg(total) > 9 or stddev(total) < 10 or median(total) > 8)
                check (max(placed) >= '2024-01-31' and count(distinct country) = 2 and max(zip) <= 1000)
                check (count(*) >= 2 or country = 'FR') group by [country]
                check (max(total) > 0) where id > 9
                check (count(*) = 0) where id > 9
                check (count(*) > 5) group by [country] where id > 9
                check (min(total) > 0) group by [country] allow 34%
                unique [id]"""));
    assertThat(outcome.stages()).containsExactly("scan");
    assertThat(outcome.rules())
        .containsSequence(
            "holds  check (sum(total) = (select sum(amount) from payments where state = 'ok'))  # sum(total) is 32.75, (select sum(amount) from payments where state = 'ok') is 32.75",
            "FAILS  check (avg(total) > 9 or stddev(total) < 10 or median(total) > 8)  # avg(total) is 8.1875, stddev(total) is 10.3226591373…, median(total) is 7.25",
            "holds  check (max(placed) >= '2024-01-31' and count(distinct country) = 2 and max(zip) <= 1000)  # max(placed) is \"2024-01-31\", count(distinct country) is 2, max(zip) is 1000",
            "FAILS  check (count(*) >= 2 or country = 'FR') group by [country]  # 1 of 3 groups, error 0.3333",
            "  country=null: count(*) is 1",
            "FAILS  check (max(total) > 0) where id > 9  # max(total) is null",
            "holds  check (count(*) = 0) where id > 9  # count(*) is 0",
            "holds  check (count(*) > 5) group by [country] where id > 9",
            "holds  check (min(total) > 0) group by [country] allow 34%  # 1 of 3 groups, error 0.3333",
            "holds  unique [id]");
    assertThat(outcome.notices()).anyMatch(notice -> notice.contains("there is no group"));
  }

  @Test
  public void groupsAreTestedAgainstASubqueryInASecondScanAndAProgramGetsTheirValues()
      throws IOException {
    Settings settings =
        onShop(
            "check (sum(total) < (select max(amount) from payments)) group by [country]\ncheck (sum(total) > 0)");
    assertThat(sandbox.runStoppingAfterEachStage(settings).stages())
        .containsExactly("scan", "scan");
    List<CheckedRule> verdicts = new ArrayList<>();
    try (Result result = Dowser.run(sandbox.conf(), settings)) {
      result.forEachVerdict(verdicts::add);
    }
    assertThat(verdicts.get(0).unit()).isEqualTo(CheckedRule.Unit.GROUPS);
    assertThat(verdicts.get(0).groups())
        .containsExactly(
            new CheckedRule.Group(
                Map.of("country", "DE"),
                Map.of("sum(total)", "30.5", "(select max(amount) from payments)", "30")));
    assertThat(verdicts.get(1).values()).containsExactly(Map.entry("sum(total)", "32.75"));
    assertThat(verdicts.get(1).rule())
        .isEqualTo(
            new Dependency.InTable(
                "orders", new Dependency.TableCheck("sum(total) > 0", List.of())));
  }

  @Test
  public void sumsAreExactPastLongsAndDoublesAndALateCellChangesTheType() throws IOException {
    String rows = "n,code\n" + "900000000000000000,1\n0.1,1.0\n".repeat(40_000) + "1e-30,x\n";
    List<String> lines =
        check(
                "check (sum(n) = 36000000000000000004000.000000000000000000000000000001)\ncheck (count(distinct code) = 3)",
                rows)
            .rules();
    assertThat(lines).anyMatch(line -> line.startsWith("All 2 rules hold"));
    assertThatThrownBy(() -> check("check (sum(n) > 0)", "n\n1\n1e999999999\n"))
        .hasMessageContaining("more than 1,000 digits");
  }

  @Test
  public void mistakesNameTheirRemedy() {
    Map<String, String> remedies =
        Map.of(
            "check (total < max(total))", "Put it in an aggregate",
            "check (total > 0) group by [country]", "needs an aggregate",
            "check (count(*) > 0) group by country", "square brackets",
            "check (max(sum(total)) > 0)", "in another aggregate",
            "unique [id] where count(*) > 1", "cannot stand in 'where'",
            "check (quantile(total, 95) > 0)", "from 0 to 1",
            "check (sum(distinct total) > 0)", "only count",
            "check (sum(country) > 0)", "for numbers",
            "check (max(country) > 0)", "for numbers",
            "check (count(*) = (select count(*) from payments))", "'table orders'");
    remedies.forEach(
        (rule, remedy) ->
            assertThatThrownBy(() -> check(rule, ORDERS))
                .as(rule)
                .isInstanceOf(InputException.class)
                .hasMessageContaining(remedy));
    assertThatThrownBy(
            () -> sandbox.run(onShop("check (count(*) = (select count(amont) from payments))")))
        .hasMessageContainingAll("in payments", "amount");
  }

  @Test
  public void anEmptyTableFailsATotalAndDoesNotPassWithAWarning() throws IOException {
    assertThat(check("check (sum(n) > 0)", "n\n").rules())
        .contains("FAILS  check (sum(n) > 0)  # sum(n) is null");
    assertThatThrownBy(() -> check("check (sum(n) > 0) warn", "n\n"))
        .hasMessageContaining("no data row");
  }

  @Test
  public void theirWordsAreStillNamesOfColumns() throws IOException {
    assertThat(
            check(
                    "check ((select in (1)) and count + sum = distinct)\ncheck (count(distinct) = 1)",
                    "select,count,sum,distinct\n1,1,2,3\n")
                .rules())
        .anyMatch(line -> line.startsWith("All 2 rules hold"));
  }

  /** One group has most rows, and far more values than a budget of 2 KB holds. */
  @Test
  public void everyGroupsValuesAreDuckDbsWithAnyMemory() throws Exception {
    List<List<String>> rows = rows(new Random(1), 3000);
    Map<String, String> aggregates = new LinkedHashMap<>();
    Stream.of(
            "count(*)",
            "count(n)",
            "count(distinct n)",
            "count(distinct t)",
            "min(n)",
            "max(t)",
            "min(d)")
        .forEach(each -> aggregates.put(each, each));
    aggregates.putAll(
        Map.of(
            "median(n)",
            "quantile_disc(n, 0.5)",
            "quantile(t, 0.75)",
            "quantile_disc(t, 0.75)",
            "quantile(n, 0)",
            "min(n)",
            "sum(n * m)",
            "sum(n * m::INT)",
            "avg(n)",
            "avg(n)",
            "stddev(n)",
            "stddev_samp(n)"));
    String never =
        aggregates.keySet().stream()
            .map(each -> each + " is null")
            .collect(Collectors.joining(" and ", "check (", ")"));
    Settings settings =
        settings(TYPES + never + " group by [g]\n" + never, csv(rows))
            .with(Option.MAX_OFFENDERS, 1000);
    List<List<CheckedRule>> runs = new ArrayList<>();
    for (String budget : List.of("64m", "2k")) {
      sandbox.conf().set(Resources.BUDGET, budget);
      runs.add(new ArrayList<>());
      try (Result result =
          Dowser.run(sandbox.conf(), settings.with(Option.WORKERS, runs.size() * 2 - 1))) {
        result.forEachVerdict(runs.get(runs.size() - 1)::add);
      }
    }
    assertThat(runs.get(1)).isEqualTo(runs.get(0));
    Map<String, Map<String, String>> found =
        new LinkedHashMap<>(Map.of("true", runs.get(0).get(1).values()));
    runs.get(0)
        .get(0)
        .groups()
        .forEach(
            group -> found.put("g IS NOT DISTINCT FROM " + group.keys().get("g"), group.values()));
    List<String> queries =
        new ArrayList<>(
            List.of("SELECT (COUNT(DISTINCT g) + 2 = " + found.size() + ")::INT FROM tested"));
    found.forEach(
        (where, values) ->
            aggregates.forEach(
                (own, theirs) -> {
                  String value = values.get(own) == null ? "NULL" : "'" + values.get(own) + "'";
                  String same =
                      own.matches("(avg|stddev).*") && values.get(own) != null
                          ? "ABS(%s - %s::DOUBLE) < 1e-9"
                          : "%s IS NOT DISTINCT FROM %s";
                  queries.add(
                      "SELECT ("
                          + same.formatted(theirs, value)
                          + ")::INT FROM tested WHERE "
                          + where);
                }));
    List<Long> agreements =
        SqlEngines.duckDb(List.of(table(SqlDialect.DUCKDB, "tested", rows)), queries);
    for (int i = 0; i < queries.size(); i++) {
      assertThat(agreements.get(i)).as(queries.get(i)).isEqualTo(1);
    }
  }

  @Test
  public void theExportsAgreeOnEachEngineThatRunsHere() throws Exception {
    List<List<String>> rows = rows(new Random(2), 200);
    sandbox.write("db/tested.csv", csv(rows));
    List<String> rules = new ArrayList<>();
    for (String test :
        List.of(
            "count(*) >= 3",
            "count(n) = count(*)",
            "count(distinct t) = count(t)",
            "sum(n) > 10",
            "sum(n * m) < 100",
            "sum(n + 0.1) - sum(n) = 0.1 * count(n)",
            "avg(n) between -20 and 20",
            "avg(n / m) > 1",
            "max(n / m) < 30.001",
            "stddev(n) < 50",
            "stddev(m) = 0",
            "max(n) < avg(n) + stddev(n)",
            "median(n) >= 0",
            "quantile(n, 0.07) < -80",
            "min(t) < 'c'",
            "max(d) >= '2024-01-20'",
            "max(d) - min(d) <= 9",
            "max(d - '2024-01-01') <= 20",
            "sum(length(t)) > 9",
            "sum(n) < (select avg(m) from tested where n > 0)",
            "count(*) < (select count(distinct m) from tested)",
            "max(n) is null",
            "coalesce(sum(n), 0) >= 0",
            "round(avg(n), 0) between -9 and 9",
            "avg(case when n > 0 then 1 else 0 end) > 0.4",
            "count(distinct substring(t, 1, 1)) > 3",
            "max(d) > min(d) + interval '9' day",
            "max(extract(day from d)) < 25",
            "greatest(max(n), (select max(m) from tested)) > 50")) {
      Stream.of("", " group by [g]", " group by [g, m] where n > 0 allow 40%", " where n > 1000")
          .forEach(rest -> rules.add("check (" + test + ")" + rest));
    }
    String header = "table tested\n" + TYPES;
    List<CheckedRule> verdicts = new ArrayList<>();
    try (Result result =
        Dowser.run(
            sandbox.conf(),
            Settings.of(Command.CHECK, sandbox.path("db").toString())
                .with(Option.RULES, sandbox.write("rules", header + String.join("\n", rules))))) {
      result.forEachVerdict(verdicts::add);
    }
    assertThat(verdicts).filteredOn(CheckedRule::holds).hasSizeBetween(20, 96);
    for (SqlDialect dialect :
        Stream.of(SqlDialect.values())
            .filter(each -> each != SqlDialect.ANSI && SqlEngines.runs(each))
            .toList()) {
      List<String> queries =
          rules.stream()
              .map(
                  rule ->
                      export(header + rule, Format.SQL, dialect)
                          .lines()
                          .filter(line -> line.endsWith(";"))
                          .findFirst()
                          .orElseThrow())
              .map(
                  query ->
                      "SELECT COUNT(*) AS n FROM ("
                          + query.substring(0, query.length() - 1)
                          + ") q")
              .toList();
      List<String> counts =
          SqlEngines.answers(dialect, sandbox, List.of(table(dialect, "tested", rows)), queries);
      for (int i = 0; i < rules.size(); i++) {
        assertThat(counts.get(i))
            .as("%s: %s%n%s", dialect, rules.get(i), queries.get(i))
            .isEqualTo("" + verdicts.get(i).violations());
      }
    }
    List<Long> failures =
        SqlEngines.duckDb(
            List.of(table(SqlDialect.DUCKDB, "tested", rows)),
            rules.stream()
                .map(
                    rule ->
                        DbtQueries.failures(
                            export(header + rule, Format.DBT, SqlDialect.DUCKDB), "tested"))
                .toList());
    for (int i = 0; i < rules.size(); i++) {
      assertThat(failures.get(i) == 0).as(rules.get(i)).isEqualTo(verdicts.get(i).holds());
    }
    assertThat(export(header + rules.get(0), Format.DBT, SqlDialect.DUCKDB))
        .as("an empty model has no row to fail")
        .contains("error_if: \"< 1\"");
  }

  private static String export(String rules, Format format, SqlDialect dialect) {
    return RuleExport.of(
        new RuleFile("rules", rules.getBytes(UTF_8)),
        Settings.of(Command.FD, "tested")
            .with(Option.FORMAT, format)
            .with(Option.DIALECT, dialect));
  }

  private static List<List<String>> rows(Random random, int count) {
    return Stream.generate(
            () ->
                Stream.of(
                        random.nextInt(3) > 0 ? 0 : random.nextInt(30),
                        BigDecimal.valueOf(random.nextInt(20_000) - 10_000, 2),
                        random.nextInt(7),
                        Integer.toString(360 + random.nextInt(900), 36),
                        LocalDate.of(2024, 1, 1 + random.nextInt(28)))
                    .map(cell -> random.nextInt(12) == 0 ? null : cell.toString())
                    .toList())
        .filter(row -> row.stream().anyMatch(Objects::nonNull))
        .limit(count)
        .toList();
  }

  private static String csv(List<List<String>> rows) {
    return rows.stream()
        .map(
            row ->
                row.stream()
                    .map(cell -> Objects.toString(cell, ""))
                    .collect(Collectors.joining(",")))
        .collect(Collectors.joining("\n", "g,n,m,t,d\n", "\n"));
  }

  private static String table(SqlDialect dialect, String name, List<List<String>> rows) {
    return SqlEngines.table(
        dialect,
        name,
        List.of("g", "n", "m", "t", "d"),
        List.of("INT", "DECIMAL(9,2)", "DOUBLE", "VARCHAR", "DATE"),
        rows);
  }

  private Settings onShop(String rules) throws IOException {
    sandbox.write("shop/orders.csv", ORDERS);
    sandbox.write("shop/payments.csv", "amount,state\n30,ok\n2.75,ok\n9,void\n");
    return Settings.of(Command.CHECK, sandbox.path("shop").toString())
        .with(Option.RULES, sandbox.write("rules", "table orders\n" + rules));
  }

  private Settings settings(String rules, String csv) throws IOException {
    return sandbox.on(Command.CHECK, csv).with(Option.RULES, sandbox.write("rules", rules));
  }

  private Sandbox.Outcome check(String rules, String csv) throws IOException {
    return sandbox.run(settings(rules, csv));
  }
}
