package io.dowser.algorithms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.dowser.InputException;
import io.dowser.algorithms.internal.rule.file.Rules;
import io.dowser.job.Resources;
import io.dowser.kernel.Nulls;
import io.dowser.testing.RandomRules;
import io.dowser.testing.Sandbox;
import io.dowser.testing.TestTable;
import io.dowser.testing.ViolationOracle;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.Rule;
import org.junit.Test;

public class CheckTest {
  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void countsAndOffendersAgreeWithBruteForceWithAnyMemory() throws IOException {
    for (int seed = 0; seed < Integer.getInteger("seeds", 2); seed++) {
      TestTable table = new TestTable(5, TestTable.varying(seed, 90, 5).rows(), Set.of());
      boolean distinct = seed % 2 == 1;
      table.rows().subList(20, 40).forEach(row -> row[1] = null);
      RandomRules random =
          new RandomRules(
              seed,
              IntStream.range(0, 5).mapToObj(table::name).toList(),
              List.of("-99", "0", "1", "1.5", "3", "5000"));
      List<Dependency> rules = Stream.generate(random::next).limit(200).toList();
      Settings settings =
          check(
                  rules.stream().map(Object::toString).collect(Collectors.joining("\n")),
                  sandbox.encode(table.toCsv()))
              .with(Option.NULLS, distinct ? Nulls.DISTINCT : Nulls.EQUAL)
              .with(Option.FORMAT, Format.JSONL);
      sandbox.conf().set(Resources.BUDGET, "2k");

      Sandbox.Outcome large = sandbox.run(settings.with(Option.WORKERS, 3));
      Settings small = settings.with(Option.MEMORY, Memory.SMALL).with(Option.WORKERS, 2);
      Sandbox.Outcome streamed =
          seed == 0 ? sandbox.runStoppingAfterEachStage(small) : sandbox.run(small);

      assertThat(large.rules()).hasSameSizeAs(rules).isEqualTo(streamed.rules());
      assertThat(streamed.stages())
          .filteredOn(stage -> !stage.equals("validate"))
          .containsExactly(
              "scan",
              "parse",
              "rank",
              "recode",
              "align",
              "realign",
              "pairs",
              "pairs-by-triangle",
              "cells");
      for (int i = 0; i < rules.size(); i++) {
        assertVerdict(
            new ObjectMapper().readTree(large.rules().get(i)),
            rules.get(i),
            new ViolationOracle(table, distinct));
      }
    }
  }

  @Test
  public void everyDiscoveredRuleHoldsOnItsOwnTable() throws IOException {
    String table = sandbox.encode(TestTable.random(9, 60, 5).toCsv());
    List<Settings> searches =
        List.of(
            Settings.of(Command.OD, table).with(Option.NULLS, Nulls.DISTINCT),
            Settings.of(Command.UCC, table).with(Option.MAX_ERROR, new BigDecimal("0.5")),
            Settings.of(Command.DC, table)
                .with(Option.CROSS_COLUMNS, true)
                .with(Option.MAX_SIZE, 2),
            Settings.of(Command.DC, table).with(Option.MAX_ERROR, new BigDecimal("0.01")));
    for (Settings search : searches) {
      String folder = sandbox.newFolder().getPath();
      int found = sandbox.run(search.with(Option.OUTPUT, folder)).rules().size();

      try (Result result =
          Dowser.run(
              sandbox.conf(), Settings.of(Command.CHECK, table).with(Option.RULES, folder))) {
        assertThat(result.count()).isPositive().isEqualTo(found);
        assertThat(result.failed()).isZero();
      }
    }
  }

  @Test
  public void showsTheMinorityRowsAndKeepsABoundedNumberOfThem() throws IOException {
    String csv =
        sandbox.write(
            "t.csv",
            "zip,city,note\n1,Oslo,\"two\nlines\"\n1,Olso,a\n1,Oslo,\n2,Rome,b\n1,Osol,\"c,d\"\n");
    Settings settings =
        check("[zip] -> city\nnot (t.zip > 1)\nunique [note]", csv)
            .with(Option.OUTPUT, sandbox.path("out").toString())
            .with(Option.MAX_OFFENDERS, 1);

    List<String> report = sandbox.run(settings).rules();

    assertThat(String.join("\n", report).replace(csv, "t.csv"))
        .isEqualTo(
            """
            FAILS  [zip] -> city  # 2 rows, error 0.4
              t.csv:4  zip=1, city="Olso"; its group mostly has city="Oslo", as at t.csv:2
              t.csv:7  zip=1, city="Osol"; its group mostly has city="Oslo", as at t.csv:2
            FAILS  not (t.zip > 1)  # 1 row, error 0.2
              t.csv:6  zip=2
            holds  unique [note]
            2 of 3 rules fail on 5 rows, with nulls equal and max-error 0.
            Types: zip number, city text, note text.""");
    assertThat(Files.readAllLines(sandbox.path("out/report.txt"))).isEqualTo(report);
    assertThat(Files.readString(sandbox.path("out/offenders.csv")).replace(csv, "t.csv").lines())
        .containsExactly(
            "_rule,_file,_line,_other_file,_other_line,zip,city,note,_failed",
            "[zip] -> city,t.csv,4,t.csv,2,1,Olso,a,true",
            "not (t.zip > 1),t.csv,6,,,2,Rome,b,true");
  }

  @Test
  public void theFilesNullRuleTypesAndToleranceAreObeyed() throws IOException {
    String csv = sandbox.write("t.csv", "a,b\n1,\n1.0,\n2,x\n2,y\n");
    String header =
        "set nulls distinct\nset column-type a text\nset column-type gone number\nset max-error 0.25\n";

    assertThat(sandbox.run(check(header + "unique [a]\nunique [b]", csv)).rules())
        .contains(
            "holds  unique [a]  # 1 row, error 0.25", "holds  unique [b]", "Types: a text, b text.")
        .anyMatch(line -> line.endsWith("with nulls distinct and max-error 0.25."));
    assertThat(
            sandbox
                .run(
                    check(header + "unique [a]", csv)
                        .with(Option.MAX_ERROR, new BigDecimal("0.24")))
                .rules()
                .get(0))
        .startsWith("FAILS");
    assertThatThrownBy(
            () -> sandbox.run(check(header + "unique [a]", csv).with(Option.NULLS, Nulls.EQUAL)))
        .hasMessageContaining("declares nulls distinct");
    assertThatThrownBy(() -> sandbox.run(check("set column-type b number\nunique [b]", csv)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("t.csv, line 4");
    assertThatThrownBy(() -> sandbox.run(check(header + "unique [a]", sandbox.encode("a\n1\n"))))
        .hasMessageContaining("encoded with other types");
  }

  @Test
  public void aProgramPassesItsOwnRulesAndGetsTypedVerdicts() throws IOException {
    String csv = sandbox.write("t.csv", "zip,city\n1,Oslo\n1,Oslo\n1,\n2,Rome\n");
    Dependency fd = new Dependency.Fd(List.of(Column.named("zip")), Column.named("city"));
    List<Dependency> rules =
        new ArrayList<>(RuleSet.parse("not (t.zip > 1)\n[city] -> zip").rules());
    rules.add(0, fd);
    List<CheckedRule> verdicts = new ArrayList<>();
    List<Dependency> streamed = new ArrayList<>();

    try (Result result =
        Dowser.check(sandbox.conf(), Settings.of(Command.CHECK, csv), RuleSet.of(rules))) {
      result.forEachVerdict(verdicts::add);
      result.forEach(streamed::add);
    }

    assertThat(streamed).isEqualTo(rules);
    assertThat(verdicts)
        .extracting(
            CheckedRule::holds, CheckedRule::violations, CheckedRule::unit, CheckedRule::error)
        .containsExactly(
            tuple(false, 1L, CheckedRule.Unit.ROWS, 0.25),
            tuple(false, 3L, CheckedRule.Unit.PAIRS, 0.25),
            tuple(true, 0L, CheckedRule.Unit.ROWS, 0.0));
    CheckedRule.Offender offender = verdicts.get(0).offenders().get(0);
    assertThat(offender.row().line()).isEqualTo(4);
    assertThat(offender.row().values()).containsEntry("zip", "1").containsEntry("city", null);
    assertThat(offender.other().orElseThrow().values()).containsEntry("city", "Oslo");
    assertThat(verdicts.get(1).offenders().get(0).other()).isEmpty();
  }

  @Test
  public void aProgramsRulesAreRefusedAsAFilesAre() throws IOException {
    Settings settings = sandbox.on(Command.CHECK, "a\n1\n");

    assertThatThrownBy(() -> RuleSet.parse("unique [a]\nunique a"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("line 2");
    assertThatThrownBy(() -> RuleSet.of(List.of())).hasMessageContaining("no rule");
    assertThatThrownBy(() -> RuleSet.of(List.of(new Dependency() {})))
        .hasMessageContaining("no kind");
    assertThatThrownBy(() -> Dowser.check(sandbox.conf(), settings, RuleSet.parse("unique [b]")))
        .hasMessageContaining("the given rules, line 1");
    assertThatThrownBy(
            () ->
                Dowser.check(
                    sandbox.conf(), settings.with(Option.RULES, "x"), RuleSet.parse("unique [a]")))
        .hasMessageContaining("only one");
  }

  @Test
  public void theOutputOfASearchThatFoundNothingPasses() throws IOException {
    assertThat(
            sandbox
                .run(check("set nulls equal\n", sandbox.write("t.csv", "a\n1\n1\n")))
                .rules()
                .get(0))
        .startsWith("All 0 rules hold");
  }

  @Test
  public void datesAndTextAreConstantsToo() throws IOException {
    String csv = sandbox.write("t.csv", "day,st\n31.12.2023,CA\n15.01.2024,NY\n20.01.2024,CA\n");

    assertThat(
            sandbox
                .run(
                    check(
                        "not (t.day >= \"2024-01-15\" and t.st = 'CA')\nnot (t.day < '31.12.2023')",
                        csv))
                .rules())
        .contains(
            "holds  not (t.day < \"31.12.2023\")",
            "  " + csv + ":4  day=\"20.01.2024\", st=\"CA\"");
  }

  @Test
  public void aWrongRuleNamesItsLine() throws IOException {
    String csv = sandbox.write("t.csv", "salary,state\n1,CA\n2,NY\n");

    assertThatThrownBy(
            () -> sandbox.run(check("set column-type salery number\n\nunique [salery]", csv)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("rules.txt, line 3", "Did you mean \"salary\"?");
    assertThatThrownBy(() -> sandbox.run(check("not (t.salary > 'high')", csv)))
        .hasMessageContainingAll("line 1", "\"high\" is no number");
    assertThatThrownBy(() -> sandbox.run(check("not (t.salary = s.state)", csv)))
        .hasMessageContainingAll("line 1", "do not compare");
  }

  @Test
  public void billionsOfViolationsAreCountedInLittleWork() throws IOException {
    int rows = 100_000;
    String csv =
        IntStream.range(0, rows)
            .mapToObj(row -> row + "," + -row)
            .collect(Collectors.joining("\n", "a,b\n", "\n"));

    Sandbox.Outcome outcome = sandbox.run(check("[a] orders [b]", sandbox.encode(csv)));

    assertThat(outcome.rules().get(0))
        .isEqualTo("FAILS  [a] orders [b]  # 4,999,950,000 pairs, error 0.5");
    assertThat(outcome.costs().get(0).totalWork()).isBetween((long) rows, 100L * rows);
  }

  private Settings check(String rules, String table) throws IOException {
    return Settings.of(Command.CHECK, table).with(Option.RULES, sandbox.write("rules.txt", rules));
  }

  private static void assertVerdict(JsonNode verdict, Dependency rule, ViolationOracle oracle) {
    boolean alone = ViolationOracle.isOnOneRow(rule);
    ViolationOracle.Violations expected =
        oracle.of(alone ? Rules.parse(rule.toString().replace("s.c", "t.c")).dependency() : rule);
    List<String> shown = new ArrayList<>();
    verdict
        .get("offenders")
        .forEach(
            row ->
                shown.add(
                    row.get("line")
                        + (row.has("other") ? " " + row.get("other").get("line") : "")));

    assertThat(verdict.get("violations").asLong()).as("%s", rule).isEqualTo(expected.count());
    assertThat(verdict.get("error").asDouble()).isEqualTo(expected.error());
    assertThat(verdict.get("holds").asBoolean()).isEqualTo(expected.count() == 0);
    assertThat(shown)
        .as("%s", rule)
        .isEqualTo(
            expected.partners().entrySet().stream()
                .limit(3)
                .map(pair -> (pair.getKey() + 2) + (alone ? "" : " " + (pair.getValue() + 2)))
                .toList());
  }
}
