package io.dowser.algorithms;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.dowser.InputException;
import io.dowser.algorithms.internal.output.RuleExport;
import io.dowser.algorithms.internal.rule.file.RuleFile;
import io.dowser.testing.SqlEngines;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.yaml.snakeyaml.Yaml;

/** Runs the SQL of references on real engines, on rows whose orphans can be counted by eye. */
public class ReferenceExportTest {
  private static final String RULES =
      """
      table sales
      set column-type zip number
      [shop] references tills [shop]
      [shop, till] references tills [shop, number]
      [shop, till] references tills [shop, number] where id > 3
      [zip] references tills [zip]
      [refund] references sales [id] where id > 2
      table tills
      set column-type zip text
      """;

  /** The orphans of each rule. A parent that {@code where} leaves out is a parent still. */
  private static final List<Long> ORPHANS = List.of(2L, 3L, 2L, 2L, 1L);

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Test
  public void theQueriesListTheOrphansOnDuckDb() throws Exception {
    for (SqlDialect dialect : List.of(SqlDialect.DUCKDB, SqlDialect.ANSI)) {
      assertThat(SqlEngines.duckDb(setUp(SqlDialect.DUCKDB), counts(dialect))).isEqualTo(ORPHANS);
    }
  }

  @Test
  public void theQueriesListTheOrphansOnOtherEngines() throws Exception {
    SqlEngines.assumeRuns(SqlDialect.POSTGRES);
    for (SqlDialect dialect : EnumSet.complementOf(EnumSet.of(SqlDialect.ANSI))) {
      if (SqlEngines.runs(dialect)) {
        assertThat(SqlEngines.answers(dialect, folder, setUp(dialect), counts(dialect)))
            .as("%s", dialect)
            .isEqualTo(ORPHANS.stream().map(String::valueOf).toList());
      }
    }
  }

  @Test
  public void foreignKeysAreAddedAfterTheKeysThatTheyNeed() throws Exception {
    String script =
        export(
            """
            table a
            [y, x] references b [y, x]
            [x] references b [x]
            [x, y] references b [x, y] allow 1%
            {"kind":"ucc","table":"b","columns":["x","y"],"primary":true}
            """,
            Format.SQL, SqlDialect.ANSI);

    assertThat(script.lines().filter(line -> line.startsWith("ALTER")))
        .containsExactly(
            "ALTER TABLE \"b\" ADD PRIMARY KEY (\"x\", \"y\");",
            "ALTER TABLE \"a\" ADD FOREIGN KEY (\"y\", \"x\") REFERENCES \"b\" (\"y\", \"x\");");
    try (Connection database = DriverManager.getConnection("jdbc:h2:mem:");
        Statement statement = database.createStatement()) {
      statement.execute("CREATE TABLE \"a\" (\"x\" INT, \"y\" INT)");
      statement.execute("CREATE TABLE \"b\" (\"x\" INT NOT NULL, \"y\" INT NOT NULL)");
      statement.execute(script);
      statement.execute("INSERT INTO \"b\" VALUES (1, 2); INSERT INTO \"a\" VALUES (1, 2)");
      assertThatThrownBy(() -> statement.execute("INSERT INTO \"a\" VALUES (2, 1)"))
          .isInstanceOf(SQLException.class)
          .hasMessageContaining("Referential integrity");
    }
    assertThat(export(RULES, Format.SQL, SqlDialect.HIVE))
        .contains("FROM `tills` p")
        .doesNotContain("ALTER");
  }

  @Test
  public void dbtGetsAModelForEachTableAndRelationshipsWhereTheyFit() {
    JsonNode models =
        models(
            RULES
                + "{\"kind\":\"ucc\",\"columns\":[\"id\"],\"primary\":true}\ntable sales\nunique [id]");

    assertThat(models)
        .extracting(model -> model.get("name").asText())
        .containsExactly("sales", "tills");
    JsonNode columns = models.get(0).get("columns");
    assertThat(columns)
        .extracting(column -> column.get("name").asText())
        .containsExactly("shop", "refund");
    JsonNode test = columns.at("/1/data_tests/0/relationships");
    assertThat(test.at("/arguments/to").asText()).isEqualTo("ref(\"sales\")");
    assertThat(test.at("/arguments/field").asText()).isEqualTo("\"id\"");
    assertThat(test.at("/config/where").asText()).isEqualTo("\"id\" > 2");
    assertThat(models.at("/1/columns/0/data_tests"))
        .extracting(each -> each.fieldNames().next())
        .containsExactly("unique", "not_null");
    assertThat(models.findValuesAsText("name").stream().filter(name -> name.startsWith("dowser")))
        .hasSize(8)
        .doesNotHaveDuplicates();
  }

  @Test
  public void anAllowanceInDbtIsAShareOfTheRowsWithNoNull() throws Exception {
    // Three of the five rows with a shop and a till are orphans, and two of three after "where".
    List<String> queries = new ArrayList<>();
    for (String end :
        List.of(
            "allow 60%",
            "allow 59%", "where id > 3 or id < 0 allow 67%", "where id > 3 or id < 0 allow 66%")) {
      String test =
          models("table sales\n[shop, till] references tills [shop, number] " + end)
              .findValue("expression")
              .asText();
      queries.add(
          "SELECT CASE WHEN %s THEN 1 ELSE 0 END"
              .formatted(test.replaceAll("\\{\\{ ref\\((\"\\w+\")\\) }}", "$1")));
    }
    assertThat(SqlEngines.duckDb(setUp(SqlDialect.DUCKDB), queries))
        .containsExactly(1L, 0L, 1L, 0L);
  }

  @Test
  public void aTableOptionIsRefused() {
    assertThatThrownBy(
            () ->
                RuleExport.of(
                    new RuleFile("r", RULES.getBytes(UTF_8)),
                    Settings.of(Command.FD, "r").with(Option.TABLE, "t")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("--table does not apply");
  }

  private static List<String> setUp(SqlDialect dialect) {
    return List.of(
        SqlEngines.table(
            dialect,
            "sales",
            """
            id INT | shop INT | till INT | zip DECIMAL(9, 1) | refund INT
            1 | 1 | 1 | 97205.0 |
            2 | 1 | 2 | 457     | 9
            3 | 1 |   |         | 1
            4 | 2 | 2 | 97205   | 2
            5 | 3 | 1 | 1       | 8
            6 | 3 | 1 |         |
            7 |   | 5 |         |
            """),
        SqlEngines.table(
            dialect,
            "tills",
            """
            shop INT | number INT | zip VARCHAR
            1 | 1 | 97205
            2 | 2 | 0457
            2 | 2 | n/a
              | 1 |
            """));
  }

  private static List<String> counts(SqlDialect dialect) {
    return export(RULES, Format.SQL, dialect)
        .lines()
        .filter(line -> line.endsWith(";"))
        .map(
            query -> "SELECT COUNT(*) AS n FROM (" + query.substring(0, query.length() - 1) + ") v")
        .toList();
  }

  private static JsonNode models(String rules) {
    Object yaml = new Yaml().load(export(rules, Format.DBT, SqlDialect.DUCKDB));
    return new ObjectMapper().valueToTree(yaml).get("models");
  }

  private static String export(String rules, Format format, SqlDialect dialect) {
    return RuleExport.of(
        new RuleFile("r", rules.getBytes(UTF_8)),
        Settings.of(Command.FD, "r").with(Option.FORMAT, format).with(Option.DIALECT, dialect));
  }
}
