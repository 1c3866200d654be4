package io.dowser.algorithms;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.dowser.InputException;
import io.dowser.algorithms.internal.output.RuleExport;
import io.dowser.algorithms.internal.rule.file.RuleFile;
import io.dowser.testing.RandomFunctions;
import io.dowser.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.Rule;
import org.junit.Test;
import org.w3c.dom.Document;
import org.yaml.snakeyaml.Yaml;

/** Rules on one row, conditions and allowances, as a user meets them. */
public class RowRulesTest {
  private static final String ORDERS =
      """
      id,zip,status,net,tax,total,ordered,shipped,note
      1,00501,open,10,1,11,2024-01-01,2024-01-03,a
      2,00501,paid,20,2,23,2024-01-02,2024-01-01,<b>
      2,97205,void,30,,30,2024-01-03,,12
      4,9720,paid,40,4,44,2024-01-04,2024-01-04,13
      """;

  private static final List<String> EVERY_FORM =
      List.of(
          "check (tax is not null) allow 25%",
          "check (status in ('open', 'paid'))",
          "check (zip matches '[0-9]{5}') where id > 1",
          "check (abs(total - (net + \"tax\")) <= 0.01)",
          "check (shipped - ordered between 0 and 2)",
          "rows >= 5",
          "rows <= 1 where status = 'paid' allow 50%",
          "rows between 1 and 4",
          "unique [id] where status != 'void'",
          "[zip] -> status where zip < 1000 allow 0.5%",
          "[]: id asc ~ net asc where note != E'\\n'",
          "[id] orders [net] where status = 'gone'",
          "not (t.net > 15) where status != 'void' allow 70%");

  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void eachFormGetsItsVerdictAndItsRowsEvenIfTheRunIsStopped() throws IOException {
    Settings settings = check(String.join("\n", EVERY_FORM), ORDERS);
    Sandbox.Outcome outcome = sandbox.runStoppingAfterEachStage(settings);

    assertThat(
            String.join("\n", outcome.rules().subList(0, outcome.rules().size() - 1))
                .replace(settings.get(Option.INPUT), "t"))
        .isEqualTo(
            """
            holds  check (tax is not null) allow 25%  # 1 row, error 0.25
            FAILS  check (status in ('open', 'paid'))  # 1 row, error 0.25
              t:4  status="void"
            FAILS  check (zip matches '[0-9]{5}') where id > 1  # 1 row, error 0.3333
              t:5  zip="9720", id=4
            FAILS  check (abs(total - (net + "tax")) <= 0.01)  # 1 row, error 0.25
              t:3  total=23, net=20, tax=2
            FAILS  check (shipped - ordered between 0 and 2)  # 1 row, error 0.25
              t:3  shipped="2024-01-01", ordered="2024-01-02"
            FAILS  rows >= 5  # 4 rows, 1 too few, error 0.25
            holds  rows <= 1 where status = 'paid' allow 50%  # 2 rows, 1 too many, error 0.5
            holds  rows between 1 and 4
            holds  unique [id] where status != 'void'
            FAILS  [zip] -> status where zip < 1000 allow 0.5%  # 1 row, error 0.5
              t:3  zip="00501", status="paid"; its group mostly has status="open", as at t:2
            holds  []: id asc ~ net asc where note != E'\\n'
            holds  [id] orders [net] where status = 'gone'
            holds  not (t.net > 15) where status != 'void' allow 70%  # 2 rows, error 0.6667
            6 of 13 rules fail on 4 rows, with nulls equal and max-error 0.""");
    assertThat(outcome.notices()).anyMatch(notice -> notice.contains("line 12: no row meets"));
  }

  @Test
  public void everyFormPassesThroughJsonAndTheLibraryUnchanged() throws IOException {
    List<String> json =
        sandbox
            .run(check(String.join("\n", EVERY_FORM), ORDERS).with(Option.FORMAT, Format.JSONL))
            .rules();
    List<Dependency> rules = RuleSet.parse(String.join("\n", json)).rules();

    assertThat(rules).map(Object::toString).isEqualTo(EVERY_FORM);
    assertThat(RuleSet.of(rules).rules()).isEqualTo(rules);
    assertThatThrownBy(() -> RuleSet.of(List.of(new Dependency.RowCheck("a > 1) # b"))))
        .isInstanceOf(InputException.class);
  }

  @Test
  public void anAllowanceOutranksMaxErrorWhichDoesNotWidenARowCount() throws IOException {
    Settings settings =
        check(
            "set max-error 0.3\ncheck (tax is not null)\ncheck (tax is not null) allow 0%\nrows >= 5",
            ORDERS);

    assertThat(sandbox.run(settings).rules())
        .filteredOn(line -> line.contains("#"))
        .map(line -> line.substring(0, 5))
        .containsExactly("holds", "FAILS", "FAILS");
  }

  @Test
  public void aFileMayBoundTheRowsAndNothingElse() throws IOException {
    assertThat(sandbox.run(check("rows <= 3\nrows >= 1 where 1 = 2", ORDERS)).rules())
        .startsWith(
            "FAILS  rows <= 3  # 4 rows, 1 too many, error 0.25",
            "FAILS  rows >= 1 where 1 = 2  # 0 rows, 1 too few, error 1");
  }

  @Test
  public void aColumnWithNoValuesIsNullInEveryRow() throws IOException {
    assertThat(
            sandbox
                .run(
                    check(
                        "check (b is not null)\ncheck (b + 1 > a and c = 'x')\ncheck (c is null)",
                        "a,b,c\n1,,NA\n2,,NA\n"))
                .rules())
        .filteredOn(line -> line.contains("check"))
        .containsExactly(
            "FAILS  check (b is not null)  # 2 rows, error 1",
            "holds  check (b + 1 > a and c = 'x')",
            "holds  check (c is null)");
  }

  @Test
  public void arithmeticIsExactOnBothSidesOfWhatALongHolds() throws IOException {
    String csv =
        "a,b,c\n999999999999999999,0.000000001,3037000500\n-999999999999999999,0.1,-3037000500\n5,,2\n";
    String rules =
        "check (a + b > a)\ncheck (a * a > 0)\ncheck (c * c > 0)\ncheck (abs(a) + abs(a) + c > c)\ncheck (b * b * b * c != 0)\ncheck (c - b < c)\ncheck (a > c)";

    assertThat(sandbox.run(check(rules, csv)).rules())
        .filteredOn(line -> line.startsWith("FAILS"))
        .containsExactly("FAILS  check (a > c)  # 1 row, error 0.3333");
  }

  @Test
  public void aMistakeGetsItsLineAndAMarkAndNoVerdict() {
    Map.of(
            "check (stauts = 'open')",
            List.of("line 1", "\"status\"", "\n  stauts = 'open'\n  ^"),
            "\ncheck (net >)",
            List.of("line 2", "\n  check (net >)\n              ^"),
            "check (note > 5)",
            List.of("not all numbers"),
            "set column-type note text\ncheck (note * 2 = 24)",
            List.of("not all numbers"),
            "check (ordered > 5)",
            List.of("do not compare"),
            "check (net = null)",
            List.of("is null"),
            "check (note matches '((a{999}){999}){999}')",
            List.of("simpler"),
            "check (" + "(".repeat(5000),
            List.of("100 levels"),
            "check (net * 1e999 * 1e999 > tax)",
            List.of("line 1", "1,000 digits"),
            "unique [id] allow 101%",
            List.of("0% to 100%"))
        .forEach(
            (rules, parts) ->
                assertThatThrownBy(() -> sandbox.run(check(rules, ORDERS)))
                    .as(rules)
                    .isInstanceOf(InputException.class)
                    .hasMessageContainingAll(parts.toArray(String[]::new)));
  }

  @Test
  public void aDamagedRuleIsRefusedOrReadsBackAsItPrints() {
    Random random = new Random(7);
    RandomFunctions functions = new RandomFunctions(7);
    List<String> forms = new ArrayList<>(EVERY_FORM);
    for (int i = 0; i < 41; i++) {
      forms.add("check (" + functions.test(1 + i % 2) + ")");
    }
    int accepted = 0;
    for (int i = 0; i < 20_000; i++) {
      StringBuilder line =
          new StringBuilder(forms.get(i / 2 % (i % 2 == 0 ? EVERY_FORM : forms).size()));
      for (int edits = random.nextInt(3); edits >= 0; edits--) {
        String other = forms.get(random.nextInt(forms.size())) + "\\\u0007#e.";
        int at = random.nextInt(line.length() + 1);
        int from = random.nextInt(other.length());
        line.replace(
            at,
            at + random.nextInt(3),
            other.substring(from, Math.min(other.length(), from + random.nextInt(5))));
      }
      List<Dependency> rules;
      try {
        rules = RuleSet.parse(line.toString()).rules();
      } catch (InputException refused) {
        assertThat(refused.getCause())
            .as("%s", line)
            .satisfiesAnyOf(
                cause -> assertThat(cause).isNull(),
                cause -> assertThat(cause).isExactlyInstanceOf(IllegalArgumentException.class));
        continue;
      }
      accepted++;
      assertThat(RuleSet.of(rules).rules()).as("%s", line).isEqualTo(rules);
    }
    assertThat(accepted).isBetween(1000, 19_000);
  }

  @Test
  public void theOutputFolderHasTheVerdictsForACiServerAndForABrowser() throws Exception {
    sandbox.run(
        check("check (length(note) <= 2)\nrows >= 1", ORDERS)
            .with(Option.FORMAT, Format.JUNIT)
            .with(Option.OUTPUT, sandbox.path("out").toString()));

    Document junit =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(sandbox.path("out/report.xml").toFile());
    assertThat(junit.getElementsByTagName("testcase").getLength()).isEqualTo(2);
    assertThat(junit.getElementsByTagName("failure").getLength()).isEqualTo(1);
    assertThat(junit.getElementsByTagName("failure").item(0).getTextContent())
        .contains("note=\"<b>\"");
    assertThat(Files.readString(sandbox.path("out/report.html")))
        .contains("1 of 2 rules fails", "&lt;b&gt;", "Rules that hold")
        .doesNotContain("<b>");
    assertThat(Files.readAllLines(sandbox.path("out/offenders.csv"))).hasSize(2);
  }

  @Test
  public void dbtGetsItsOwnTestsUnderNamesThatDiffer() {
    String yaml =
        export(
            """
            set nulls distinct
            check (id is not null)
            check (id is not null) where net > 0
            unique [id]
            check (status in ('open', 'it''s'))
            check (net between 0 and 5)
            check (net > tax)
            rows between 100 and 200 allow 10%
            """,
            Format.DBT);
    JsonNode model = new ObjectMapper().valueToTree(new Yaml().load(yaml)).at("/models/0");

    assertThat(model.at("/columns/0/data_tests/1/not_null/config/where").asText())
        .isEqualTo("\"net\" > 0");
    assertThat(model.at("/columns/0/data_tests/2").has("unique")).isTrue();
    assertThat(model.at("/columns/1/data_tests/0/accepted_values/arguments/values/1").asText())
        .isEqualTo("'it''s'");
    assertThat(
            model
                .at("/columns/2/data_tests/0/dbt_utils.accepted_range/arguments/max_value")
                .asText())
        .isEqualTo("5");
    assertThat(model.at("/data_tests/1/dbt_utils.expression_is_true/config/error_if").asText())
        .isEqualTo("not between 91 and 222");
    assertThat(model.findValuesAsText("name"))
        .filteredOn(name -> name.startsWith("dowser_"))
        .hasSize(7)
        .doesNotHaveDuplicates();
  }

  @Test
  public void anExportAsksForTheTypesThatItsSqlDependsOn() {
    for (String rule :
        List.of(
            "check (a - b < 3)",
            "check (a > '2024-01-31')",
            "check (length(a) = 5)",
            "not (t.a < \"31.01.2024\")")) {
      assertThatThrownBy(() -> export(rule, Format.SQL))
          .hasMessageContainingAll("line 1", "set column-type a TYPE");
    }
    assertThat(export("set column-type a date:dmy\nnot (t.a < \"31.01.2024\")", Format.SQL))
        .contains("DATE '2024-01-31'");
  }

  private static String export(String rules, Format format) {
    return RuleExport.of(
        new RuleFile("rules", rules.getBytes(UTF_8)),
        Settings.of(Command.FD, "orders").with(Option.FORMAT, format));
  }

  private Settings check(String rules, String csv) throws IOException {
    return sandbox.on(Command.CHECK, csv).with(Option.RULES, sandbox.write("rules", rules));
  }
}
