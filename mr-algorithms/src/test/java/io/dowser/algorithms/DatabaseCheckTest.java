package io.dowser.algorithms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dowser.InputException;
import io.dowser.job.Resources;
import io.dowser.testing.Sandbox;
import io.dowser.testing.TestDatabase;
import io.dowser.testing.TestTable;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.Rule;
import org.junit.Test;

public class DatabaseCheckTest {
  private static final int SEEDS = Integer.getInteger("seeds", 2);
  private static final int LISTED = 4;

  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void orphansAndTheirLinesEqualBruteForce() throws IOException {
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed);
      TestDatabase database = new TestDatabase(seed, 5, 4, 4, 3, 3);
      StringBuilder rules = new StringBuilder();
      List<String> expected = new ArrayList<>();
      for (int rule = 0; rule < 60; rule++) {
        // The last table has no rows, and so may only be referenced.
        TestDatabase.Sheet table = database.tables().get(random.nextInt(4));
        TestDatabase.Sheet parent = database.tables().get(rule % 5 == 0 ? 0 : random.nextInt(5));
        int size = 1 + random.nextInt(2);
        List<Integer> left = rule % 5 == 0 ? List.of(2, 1) : pick(table, size, random);
        List<Integer> right = rule % 5 == 0 ? List.of(0, 1) : pick(parent, size, random);
        int filter = random.nextInt(3) == 0 ? random.nextInt(table.columns()) : -1;
        int allow = random.nextInt(3) * 30;
        TestDatabase.Tested tested =
            TestDatabase.test(
                table,
                left,
                parent,
                right,
                row -> filter < 0 || table.rows().get(row)[filter] != null);
        String line =
            "table %s\n%s%s%s"
                .formatted(
                    table.name(),
                    TestDatabase.reference(left, parent, right),
                    filter < 0 ? "" : " where c" + filter + " is not null",
                    allow == 0 ? "" : " allow " + allow + "%");
        rules.append(line).append('\n');
        expected.add(
            describe(
                line,
                tested.isWithin(BigDecimal.valueOf(allow, 2)),
                tested.orphans().size(),
                tested.error(),
                tested.orphans().stream()
                    .limit(LISTED)
                    .map(row -> table.name() + ".csv:" + (row + 2))));
      }
      sandbox.conf().set(Resources.BUDGET, seed % 2 == 0 ? "600" : "1m");
      Settings settings =
          Settings.of(Command.CHECK, database.write(sandbox, "db" + seed))
              .with(Option.MAX_OFFENDERS, LISTED);

      List<String> found = new ArrayList<>();
      try (Result result =
          Dowser.check(sandbox.conf(), settings, RuleSet.parse(rules.toString()))) {
        result.forEachVerdict(
            verdict ->
                found.add(
                    describe(
                        verdict.rule().toString(),
                        verdict.holds(),
                        verdict.violations(),
                        verdict.error(),
                        verdict.offenders().stream()
                            .map(
                                each ->
                                    Path.of(each.row().file()).getFileName()
                                        + ":"
                                        + each.row().line()))));
        assertThat(result.failed())
            .isPositive()
            .isEqualTo(expected.stream().filter(line -> line.contains(" false ")).count());
      }
      assertThat(found).as("seed " + seed).isEqualTo(expected);
    }
  }

  @Test
  public void eachTablesOwnRulesGetTheVerdictsThatTheyGetAlone() throws IOException {
    List<String> rules =
        List.of(
            "unique [c0, c1]\n[c1] -> c2 where c0 is not null\ncheck (c3 is not null)\n",
            "not (t.c0 = s.c0 and t.c1 != s.c1)\n[c2] orders [c3]\nrows >= 50\n");
    StringBuilder all = new StringBuilder();
    List<CheckedRule> alone = new ArrayList<>();
    sandbox.conf().set(Resources.BUDGET, "2000");
    for (int table = 0; table < rules.size(); table++) {
      String file = sandbox.write("db/t" + table + ".csv", TestTable.random(table, 40, 4).toCsv());
      alone.addAll(verdicts(Settings.of(Command.CHECK, file), rules.get(table)));
      all.append("table t").append(table).append('\n').append(rules.get(table));
    }

    assertThat(
            verdicts(
                Settings.of(Command.CHECK, sandbox.path("db").toString())
                    .with(Option.MEMORY, Memory.SMALL),
                all.toString()))
        .anyMatch(verdict -> !verdict.offenders().isEmpty())
        .usingRecursiveFieldByFieldElementComparatorIgnoringFields("rule")
        .isEqualTo(alone);
  }

  @Test
  public void everyFormatNamesTheTableAndAStoppedRunResumes() throws IOException {
    Settings settings =
        shop(
            """
            table orders
            [customer] references customers [id]
            table customers
            unique [zip]
            """);
    sandbox.write("shop/unnamed.csv", "not,read\n1,2,3\n");

    Sandbox.Outcome json =
        sandbox.runStoppingAfterEachStage(settings.with(Option.FORMAT, Format.JSONL));
    sandbox.run(
        settings
            .with(Option.FORMAT, Format.JUNIT)
            .with(Option.OUTPUT, sandbox.path("out").toString()));

    assertThat(json.rules().get(0))
        .startsWith("{\"kind\":\"ind\",\"table\":\"orders\"")
        .contains("\"violations\":1,", "\"error\":0.125,\"rows\":8", "orders.csv\",\"line\":7");
    assertThat(sandbox.path("out/report.txt"))
        .content()
        .containsSubsequence(
            "table orders\nFAILS  [customer] references customers [id]  # 1 row",
            "orders.csv:7  customer=109\n\ntable customers\nFAILS  unique [zip]",
            "2 of 2 rules fail on 14 rows in 2 tables.\n",
            "customers: 5 rows, with nulls equal and max-error 0. Types: id number, zip text.\n");
    assertThat(sandbox.path("out/report.xml"))
        .content()
        .contains("classname=\"dowser.orders.ind\"");
    assertThat(sandbox.path("out/report.html"))
        .content()
        .contains("customers: unique [zip]", "orders.csv:7", "97205");
    assertThat(Files.readAllLines(sandbox.path("out/offenders.csv")))
        .satisfiesExactly(
            head ->
                assertThat(head)
                    .startsWith("_table,_rule,")
                    .endsWith("placed,status,name,zip,referred_by,_failed"),
            order ->
                assertThat(order)
                    .startsWith("orders,")
                    .endsWith(",7,,,5006,109,north,2,2026-03-05,open,,,,true"),
            customer ->
                assertThat(customer)
                    .startsWith("customers,")
                    .endsWith(",2,103,,,,,,Cleo Marin,97205,101,true"));
  }

  @Test
  public void columnsOfNullTokensAreNullOnBothSides() throws IOException {
    sandbox.write("db/child.csv", "blank,code\nNA,NA\nNA,x\n");
    sandbox.write("db/parent.csv", "blank,code\nNA,x\nNA,y\n");

    assertThat(
            verdicts(
                Settings.of(Command.CHECK, sandbox.path("db").toString()),
                "table child\n[blank] references parent [code]\n[code] references parent [blank]"))
        .extracting(CheckedRule::violations)
        .containsExactly(0L, 2L);
  }

  @Test
  public void whatCannotBeCheckedIsRefused() throws IOException {
    sandbox.write("shop/returns.csv", "id,order\n");
    Map.of(
            "table order\nunique [id]",
            "line 2: there is no table \"order\". Did you mean the table \"orders\"?",
            "table orders\n[customer] references clients [id]",
            "line 2: there is no table \"clients\"",
            "table orders\n[customer] references returns [key]",
            "in returns: there is no column \"key\"",
            "table returns\nunique [id]",
            "Table returns: It has no data row")
        .forEach(
            (rules, message) ->
                assertThatThrownBy(() -> sandbox.run(shop(rules)))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining(message));
  }

  @Test
  public void theFolderOfASearchThatFoundNothingPasses() throws IOException {
    String table = sandbox.write("t.csv", "a,b\n1,x\n2,y\n");
    sandbox.run(
        Settings.of(Command.IND, table).with(Option.OUTPUT, sandbox.path("none").toString()));
    Settings check =
        Settings.of(Command.CHECK, table).with(Option.RULES, sandbox.path("none").toString());

    assertThat(sandbox.run(check.with(Option.OUTPUT, sandbox.path("out").toString())).rules())
        .containsExactly("All 0 rules hold on 0 rows in 0 tables.");
  }

  private Settings shop(String rules) throws IOException {
    for (String table : List.of("customers.csv", "orders.csv")) {
      sandbox.write("shop/" + table, Sandbox.example("shop/" + table));
    }
    return Settings.of(Command.CHECK, sandbox.path("shop").toString())
        .with(Option.RULES, sandbox.write("rules", rules));
  }

  private List<CheckedRule> verdicts(Settings settings, String rules) throws IOException {
    List<CheckedRule> verdicts = new ArrayList<>();
    try (Result result = Dowser.check(sandbox.conf(), settings, RuleSet.parse(rules))) {
      result.forEachVerdict(verdicts::add);
    }
    return verdicts;
  }

  private static List<Integer> pick(TestDatabase.Sheet table, int size, Random random) {
    List<List<Integer>> all = TestDatabase.sequences(table.columns(), size);
    return all.get(random.nextInt(all.size()));
  }

  private static String describe(
      String rule, boolean holds, long orphans, double error, Stream<String> places) {
    return rule + " " + holds + " " + orphans + " " + error + " " + places.toList();
  }
}
