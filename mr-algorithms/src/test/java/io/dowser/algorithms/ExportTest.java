package io.dowser.algorithms;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.dowser.InputException;
import io.dowser.algorithms.internal.rule.file.Rules;
import io.dowser.kernel.Nulls;
import io.dowser.testing.Sandbox;
import io.dowser.testing.TestTable;
import io.dowser.testing.ViolationOracle;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.Rule;
import org.junit.Test;
import org.yaml.snakeyaml.Yaml;

/** Runs the exported SQL on H2, on other rows than those in which the rules were found. */
public class ExportTest {
  /**
   * Names that break out of SQL, YAML, Jinja, a spreadsheet cell or a terminal if they are pasted.
   */
  private static final List<String> NAMES =
      List.of("order", "a\"; DROP TABLE t; --", "=1+1", "{{ x }}: #\\", "value_rows", "\u001b[2J");

  @Rule public final Sandbox sandbox = new Sandbox();

  private final TestTable table = TestTable.random(5, 40, NAMES.size());
  private final TestTable few =
      new TestTable(table.columns(), table.rows().subList(0, 9), table.text());

  @Test
  public void eachQueryCountsTheViolationsThatCheckDoes() throws Exception {
    assertThat(table.rows()).anyMatch(row -> Arrays.asList(row).contains(null));
    String found = encode(few);
    String tested = encode(table);
    try (Connection database = load(table)) {
      for (Nulls nulls : Nulls.values()) {
        for (Settings search :
            List.of(
                Settings.of(Command.UCC, found),
                Settings.of(Command.OD, found),
                Settings.of(Command.DC, found),
                Settings.of(Command.DC, found)
                    .with(Option.CROSS_COLUMNS, true)
                    .with(Option.MAX_SIZE, 2))) {
          Map<String, List<String>> script = script(search.with(Option.NULLS, nulls));
          List<JsonNode> verdicts = check(script.keySet(), tested, nulls);
          assertThat(verdicts).anyMatch(verdict -> !verdict.get("holds").asBoolean());
          int index = 0;
          for (Map.Entry<String, List<String>> rule : script.entrySet()) {
            long violations = verdicts.get(index++).get("violations").asLong();
            assertAgrees(
                database,
                Rules.parse(rule.getKey()).dependency(),
                rule.getValue().get(rule.getValue().size() - 1),
                violations);
          }
        }
      }
    }
  }

  @Test
  public void theScriptOfAProfileRunsOnItsTableAndFindsOnlyTheNearRules() throws Exception {
    TestTable rising =
        new TestTable(
            NAMES.size(),
            IntStream.range(0, 60)
                .mapToObj(i -> new Integer[] {i, i / 4, i % 3, i % 6, i == 9 ? null : i % 2, i % 5})
                .toList(),
            Set.of());
    Map<String, List<String>> script =
        script(Settings.of(Command.PROFILE, encode(rising)).with(Option.TOP, 50));

    assertThat(script.keySet())
        .anyMatch(rule -> rule.contains(" orders "))
        .anyMatch(rule -> rule.contains("# error"));
    try (Connection database = load(rising)) {
      for (Map.Entry<String, List<String>> rule : script.entrySet()) {
        for (String statement : rule.getValue()) {
          assertThat(run(database, statement).isEmpty())
              .as(statement)
              .isEqualTo(!rule.getKey().contains("# error"));
        }
      }
    }
  }

  @Test
  public void theTestsForDbtAreYamlWhoseExpressionsHoldUntilARuleFails() throws Exception {
    String found = encode(few);
    String yaml = print(Settings.of(Command.FD, found), Format.DBT);
    JsonNode model = new ObjectMapper().valueToTree(new Yaml().load(yaml)).at("/models/0");
    List<JsonNode> verdicts =
        check(sandbox.run(Settings.of(Command.FD, found)).rules(), encode(table), Nulls.EQUAL);

    assertThat(model.get("name").asText()).isEqualTo("my table");
    assertThat(model.get("data_tests")).hasSameSizeAs(verdicts);
    try (Connection database = load(table)) {
      for (int i = 0; i < verdicts.size(); i++) {
        String expression =
            model
                .at("/data_tests/" + i + "/dbt_utils.expression_is_true/arguments/expression")
                .asText()
                .replace("{{ ref(\"my table\") }}", "\"my table\"");
        assertThat(expression.replace("{{ '{' }}", ""))
            .as("what Jinja would run")
            .doesNotContain("{");
        assertThat(run(database, "SELECT 1 WHERE " + expression.replace("{{ '{' }}", "{")))
            .hasSize(verdicts.get(i).get("holds").asBoolean() ? 1 : 0);
      }
    }
    JsonNode key =
        new ObjectMapper()
            .valueToTree(
                new Yaml()
                    .load(
                        print(
                            sandbox
                                .on(Command.UCC, "a b,c\n1,x\n2,x\n1,y\n")
                                .with(Option.NULLS, Nulls.DISTINCT),
                            Format.DBT)))
            .at("/models/0/data_tests/0/dbt_utils.unique_combination_of_columns");
    assertThat(key.at("/arguments/combination_of_columns/0").asText()).isEqualTo("\"a b\"");
    assertThat(key.at("/config/where").asText())
        .isEqualTo("\"a b\" IS NOT NULL AND \"c\" IS NOT NULL");
  }

  @Test
  public void noFormatPrintsAControlCharacter() throws IOException {
    try (Result result =
        Dowser.run(
            sandbox.conf(), Settings.of(Command.PROFILE, encode(few)).with(Option.TOP, 50))) {
      for (Format format : EnumSet.complementOf(EnumSet.of(Format.JUNIT, Format.MERMAID))) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        result.print(format, out);
        assertThat(out.toString(UTF_8)).as("%s", format).contains("[2J").doesNotContain("\u001b");
      }
    }
  }

  @Test
  public void noCellOfACsvIsAFormula() throws IOException {
    Settings settings = sandbox.on(Command.FD, "=a,b,n\n@x,+1+1,-1\n@x,-2+3,-2.5\ny,-2+3,-2.5\n");
    sandbox.run(
        settings
            .forCommand(Command.CHECK)
            .with(Option.RULES, sandbox.write("rules", "[\"=a\"] -> b"))
            .with(Option.OUTPUT, sandbox.path("out").toString()));

    assertThat(Files.readAllLines(sandbox.path("out/offenders.csv")))
        .satisfiesExactly(
            header -> assertThat(header).endsWith(",'=a,b,n,_failed"),
            row -> assertThat(row).endsWith(",'@x,'-2+3,-2.5,true"));
    assertThat(print(settings, Format.CSV).lines())
        .containsExactly(
            "kind,rule,columns,error,section,rank,score,expected,redundant_rows,mu,doubts",
            "fd,[b] -> n,\"b, n\",0,,,,,,,",
            "fd,[n] -> b,\"n, b\",0,,,,,,,");
  }

  @Test
  public void metanomeHoldsKeysAndFdsAlone() throws IOException {
    String file = sandbox.write("pairs.csv", "a,b\n1,x\n2,x\n");
    String a = "{\"tableIdentifier\":\"pairs.csv\",\"columnIdentifier\":\"a\"}";

    assertThat(
            sandbox
                .run(Settings.of(Command.PROFILE, file).with(Option.FORMAT, Format.METANOME))
                .rules())
        .containsExactly(
            "{\"type\":\"UniqueColumnCombination\",\"columnCombination\":{\"columnIdentifiers\":["
                + a
                + "]}}",
            "{\"type\":\"FunctionalDependency\",\"determinant\":{\"columnIdentifiers\":[]},\"dependant\":"
                + a.replace("\"a\"", "\"b\"")
                + "}");
    assertThatThrownBy(
            () -> sandbox.run(Settings.of(Command.DC, file).with(Option.FORMAT, Format.METANOME)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("only keys and FDs");
  }

  private void assertAgrees(Connection database, Dependency rule, String statement, long violations)
      throws SQLException {
    if (statement.startsWith("ALTER") && violations > 0) {
      assertThatThrownBy(() -> run(database, statement)).hasMessageContaining("Unique index");
      return;
    }
    List<Object> rows = run(database, statement);
    long counted =
        rule instanceof Dependency.Fd || rule instanceof Dependency.Ucc
            ? rows.stream().mapToLong(count -> ((Number) count).longValue()).sum()
            : rows.size() * (ViolationOracle.isOnOneRow(rule) ? table.rows().size() - 1L : 1);
    assertThat(counted).as(statement).isEqualTo(violations);
  }

  /** Returns each rule's comment with its statements. */
  private Map<String, List<String>> script(Settings settings) throws IOException {
    Map<String, List<String>> script = new LinkedHashMap<>();
    Arrays.stream(print(settings, Format.SQL).split("\n\n-- ", -1))
        .skip(1)
        .map(block -> block.lines().toList())
        .forEach(lines -> script.put(lines.get(0), lines.subList(1, lines.size())));
    return script;
  }

  private String print(Settings settings, Format format) throws IOException {
    return String.join(
        "\n",
        sandbox.run(settings.with(Option.FORMAT, format).with(Option.TABLE, "my table")).rules());
  }

  private List<JsonNode> check(Collection<String> rules, String encoded, Nulls nulls)
      throws IOException {
    Settings check =
        Settings.of(Command.CHECK, encoded)
            .with(Option.RULES, sandbox.write("rules.txt", String.join("\n", rules)))
            .with(Option.NULLS, nulls);
    List<JsonNode> verdicts = new ArrayList<>();
    for (String line : sandbox.run(check.with(Option.FORMAT, Format.JSONL)).rules()) {
      verdicts.add(new ObjectMapper().readTree(line));
    }
    return verdicts;
  }

  private String encode(TestTable rows) throws IOException {
    String header = NAMES.stream().map(ExportTest::quoted).collect(Collectors.joining(","));
    return sandbox.encode(header + rows.toCsv().substring(rows.toCsv().indexOf('\n')));
  }

  private static Connection load(TestTable rows) throws SQLException {
    Connection database = DriverManager.getConnection("jdbc:h2:mem:");
    run(
        database,
        NAMES.stream()
            .map(name -> quoted(name) + " INT")
            .collect(Collectors.joining(", ", "CREATE TABLE \"my table\" (", ")")));
    for (Integer[] row : rows.rows()) {
      run(
          database,
          Arrays.stream(row)
              .map(String::valueOf)
              .collect(Collectors.joining(", ", "INSERT INTO \"my table\" VALUES (", ")")));
    }
    return database;
  }

  /** Returns the last cell of each row that a statement gives. */
  private static List<Object> run(Connection database, String sql) throws SQLException {
    List<Object> cells = new ArrayList<>();
    try (Statement statement = database.createStatement()) {
      ResultSet rows = statement.execute(sql) ? statement.getResultSet() : null;
      while (rows != null && rows.next()) {
        cells.add(rows.getObject(rows.getMetaData().getColumnCount()));
      }
    }
    return cells;
  }

  private static String quoted(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }
}
