package io.dowser.algorithms;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.dowser.algorithms.internal.output.RuleExport;
import io.dowser.algorithms.internal.rule.JsonFields;
import io.dowser.algorithms.internal.rule.file.RuleFile;
import io.dowser.testing.DbtQueries;
import io.dowser.testing.Sandbox;
import io.dowser.testing.SqlEngines;
import java.util.ArrayList;
import java.util.List;
import org.assertj.core.api.SoftAssertions;
import org.junit.Rule;
import org.junit.Test;
import org.yaml.snakeyaml.Yaml;

/** Compares {@code check} on a Parquet file with the exported SQL on a table of the same types. */
public class TypedExportTest {
  private static final List<String> TABLES =
      List.of(
          """
          id INT | part INT | whole INT | big BIGINT | square DECIMAL(38, 0) | fine DECIMAL(38, 18)
          1 | 2          | 3   | 3037000500       | 9223372037000250000 | 0.700000000000000001
          2 | 70         | 100 | 9007199254740993 | 1                   | 0.7
          3 | 2000000000 | 0   | -4               | 16                  | 0
          4 | -1         | -8  | 100000           | 10000000001         | 0.00000005
          5 |            | 5   |                  |                     | 120
          """,
          """
          id INT | net DOUBLE | tax DOUBLE | gross DOUBLE | share FLOAT | odd DOUBLE
          1 | 0.7  | 0.1  | 0.8                | 0.7      | 1.5e-9
          2 | 0.7  | 0.1  | 0.7999999999999999 | 0.2      | 2e21
          3 | 1.1  | 3    | 3.3                | 1.1      | 12345678.5
          4 | 1e-3 | 2e-3 | 0.0030000000000000005 | 16777216 | 0.012345678901234567
          5 | 100  |      | 0                  |          | -250
          """,
          """
          id INT | word VARCHAR | paid INT | opens TIME | closes TIME
          1 | Zoë     | 1 | 08:00:00 | 20:00:00
          2 | ab_1    | 0 | 08:30:15 | 09:30:15
          3 | a\\nB   | 1 | 00:00:00 | 12:00:00
          4 | ٣\u212a |   |          | 23:00:00
          5 | 😀 a.b  | 0 | 17:00:00 |
          """,
          """
          id INT | sent TIMESTAMP | seen TIMESTAMPTZ | due DATE
          1 | 2023-05-06 07:08:10        | 2023-05-07 07:08:10        | 2023-05-06
          2 | 2023-05-06 00:00:00        | 2023-05-06 08:00:00        | 2023-05-06
          3 | 2023-05-06 07:08:09.12     | 2023-05-07 07:08:09.120001 | 2023-05-10
          4 | 1969-12-31 12:00:00.999999 | 1970-01-01 12:00:00.999999 |
          5 |                            | 2023-01-01 00:00:00        | 2020-02-29
          """);

  private static final String TYPES =
      """
      set column-type part number
      set column-type big number
      set column-type square number
      set column-type fine number
      set column-type net number
      set column-type gross number
      set column-type odd number
      set column-type word text
      set column-type unpaid text
      set column-type opens date:time
      set column-type closes date:time
      set column-type sent date
      set column-type seen date
      set column-type due date
      """;

  private static final List<String> RULES =
      """
      check (part / whole <= 0.7)
      check (part / whole < 0.66666666666666666667)
      check (part / whole > 0.66666666666666666666)
      check (part / whole * 100 != 70)
      check (part / whole = 4 / 6)
      check (abs(part / (whole - 3)) >= 0.0)
      check (part / (net + tax - 0.8) is not null)
      check (- (part / 1024) * 1024 + part != 0)
      check (part * part * part > 8)
      check (big * big = square)
      check (big + 1 != 9007199254740994)
      check (big in (9007199254740992, -4))
      check (net + tax = gross)
      check (net * tax != gross)
      check (abs(gross - net - tax) <= 0.0)
      check (odd * 2 - odd != odd)
      check (fine * 2 <= 1.4)
      check (fine <= 0.7)
      check (fine = net)
      check (share >= 0.7)
      check (0.2 >= share)
      check (share in (0.7, 1.1))
      check (share between 0.2 and 1.1)
      check (share != 16777217)
      check (share = net)
      check (share * 10 = 7)
      check (odd < 1e300)
      not (t.share = 0.7)
      not (0.2 < t.share)
      check (length(big) = 6)
      check (fine matches '0|120|0\\.0{7}5|0\\.7')
      check (odd matches '0\\.0{8}15|20{21}|12345678\\.5|-250')
      check (word matches '(?i)zOË|AB_1')
      check (word matches '.(?i:k)|(?i)Z(?-i)O.|A\\sb')
      check (word matches '\\pL+')
      check (word matches '\\p{Nd}\\PN|\\p{So}\\b.*|\\p{Lu}.+')
      check (word matches '\\w+')
      check (word matches '\\d.|\\W+\\S+')
      check (word matches '[[:alpha:]]+|[[:^alpha:][:punct:]]+.*')
      check (word matches '.{3,400}')
      check (word matches '(?P<all>[^x]){0,256}?B|a{300,}')
      check (word matches '(?s)...')
      check (word matches '(?m)a$\\n^B|^Z.*$|a$.*')
      check (word matches '.*\\ba\\B.*|Zo\\b.')
      check (word matches '\\x{1F600} \\Qa.\\Eb|[a&&b_\\61]+|x{,2}|[]Z]o\\xeb')
      check (length(word) = 5)
      check (paid in ('true', 'false'))
      check (paid = 'TRUE')
      check (unpaid matches 't.*' and unpaid != 'false')
      not (t.paid = "false")
      check (opens > '8:00')
      check (opens < '5:00 PM')
      check (closes - opens = 0.5)
      check (length(sent) = 19)
      check (sent matches '2023-05-06|.*T07:08:(10|09\\.12)')
      check (seen matches '.*T08:00:00|.*\\.120001' or length(due) != 10)
      check (seen - sent = 1)
      check ((seen - sent) * 24 < 24.0000001)
      check (due - sent <= 0)
      check (sent > '2023-05-06T07:08:09.12')
      check ("shop.place.zip" is not null)
      check ("shop.place.zip" > 1) where "shop.name" != 'ab_1' allow 1%
      ["shop.place.zip"] -> "shop.name"
      not (t."shop.place.zip" <= s."shop.place.zip" and t.id <= s.id)
      rows between 6 and 9
      """
          .lines()
          .toList();

  private static final String FUNCTIONS =
      """
      check (round(net + tax, 1) = gross)
      check (round(share, 1) = share)
      check (floor(share * 10) = 7)
      check (ceil(fine * 10) = 7)
      check (round(part / whole * 100, 2) = 66.67)
      check (mod(net, 0.1) = 0)
      check (coalesce(share, net) = net)
      check (greatest(gross, net + tax) = gross)
      check (coalesce(part / whole * 100, 100) <= 100)
      check (coalesce(paid, true) = true)
      check (lower(word) like 'zo_' or word ilike '_K' or substring(word, 2) = ' a.b')
      check (cast(seen as date) = due + interval '1' day)
      check (extract(dow from sent) = 6 and sent + interval '1' month > seen)
      """;

  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void duckDbCountsAsCheckDoes() throws Exception {
    compare(SqlDialect.DUCKDB);
  }

  @Test
  public void postgresCountsAsCheckDoes() throws Exception {
    compare(SqlDialect.POSTGRES);
  }

  @Test
  public void sparkCountsAsCheckDoes() throws Exception {
    compare(SqlDialect.SPARK);
  }

  @Test
  public void trinoCountsAsCheckDoes() throws Exception {
    compare(SqlDialect.TRINO);
  }

  @Test
  public void hiveCountsAsCheckDoes() throws Exception {
    compare(SqlDialect.HIVE);
  }

  @Test
  public void eachDbtTestGivesTheVerdictOfCheck() throws Exception {
    // The stand-in for dbt has no row counts.
    List<String> rules = RULES.stream().filter(rule -> !rule.startsWith("rows")).toList();
    List<Long> failures =
        SqlEngines.duckDb(
            setUp(SqlDialect.DUCKDB),
            rules.stream()
                .map(rule -> export(rule, Format.DBT, SqlDialect.DUCKDB))
                .map(yaml -> DbtQueries.failures(yaml, "tested"))
                .toList());
    List<JsonNode> verdicts = check(rules);
    for (int i = 0; i < rules.size(); i++) {
      assertThat(failures.get(i) == 0)
          .as(rules.get(i))
          .isEqualTo(verdicts.get(i).get("holds").asBoolean());
    }
  }

  @Test
  public void aRuleWithNoSqlGetsItsReasonAndTheOthersAreExported() {
    String rules = "check (opens > '8:00')\ncheck (part > 0)\ncheck (length(part * 2) = 1)";
    for (Format format : List.of(Format.SQL, Format.DBT)) {
      String export = export(rules, format, SqlDialect.SPARK);
      assertThat(export)
          .containsPattern("8:00'\\)\n *(--|#) Not exported: This engine has no type for a time")
          .containsPattern("= 1\\)\n *(--|#) Not exported: .*computed number")
          .contains(format == Format.SQL ? "NOT (`part` > 0)" : "accepted_range");
      assertThat(RuleExport.omitted(export)).isEqualTo(2);
    }
    assertThat(model(export(rules, Format.DBT, SqlDialect.SPARK)).get("data_tests")).isEmpty();
    assertThat(
            export(
                "check ('a ' = raw(part))\ncheck (length(raw(part)) = 1)",
                Format.SQL,
                SqlDialect.DUCKDB))
        .doesNotContain("SELECT")
        .contains("no counterpart of raw()");
    assertThat(export("[part] orders [opens] allow 1% of rows", Format.DBT, SqlDialect.DUCKDB))
        .contains("Not exported: Its query returns pairs");
    assertThat(export("check (part * 1e40 > 1)", Format.SQL, SqlDialect.TRINO))
        .contains("Not exported: Its arithmetic needs more than the 38 digits");
  }

  @Test
  public void aNameWithADotIsOneColumnUnlessItIsSaidToBeNested() {
    assertThat(
            RuleExport.of(
                new RuleFile("rules", "check (\"a.b\" > 0)".getBytes(UTF_8)),
                Settings.of(Command.FD, "t").with(Option.FORMAT, Format.SQL)))
        .contains("if \"a.b\" is a field of a nested record", "--nested", "NOT (\"a.b\" > 0)");
  }

  @Test
  public void charactersThatYamlForbidsAreEscaped() {
    String odd = "a\uffff\ufffe\ufeff😀";
    JsonNode model =
        model(
            export(
                "check (\"%1$s\" in ('%1$sz')) where \"%1$s\" != '%1$sz'".formatted(odd),
                Format.DBT,
                SqlDialect.DUCKDB));

    assertThat(model.at("/columns/0/name").asText()).isEqualTo(odd);
    assertThat(model.findValue("values").get(0).asText()).isEqualTo("'" + odd + "z'");
  }

  private void compare(SqlDialect dialect) throws Exception {
    SqlEngines.assumeRuns(dialect);
    boolean hasTimes = dialect != SqlDialect.SPARK && dialect != SqlDialect.HIVE;
    List<String> rules =
        new ArrayList<>(
            RULES.stream().filter(rule -> hasTimes || !rule.contains("opens")).toList());
    FUNCTIONS.lines().forEach(rules::add);
    int exact = rules.size();
    // Only PostgreSQL has the digits for these. The others must stop, and not guess.
    rules.add("check (part / whole * whole = part)");
    rules.add("check (fine * fine * fine != fine * fine * fine)");
    List<String> queries = new ArrayList<>();
    for (String rule : rules) {
      List<String> script = export(rule, Format.SQL, dialect).lines().toList();
      String query = script.get(script.size() - 1);
      queries.add(
          "SELECT %s AS n FROM (%s) v"
              .formatted(
                  rule.matches("(check|not) .*") ? "COUNT(*)" : "SUM(violations)",
                  query.substring(0, query.length() - 1)));
    }

    List<String> answers = SqlEngines.answers(dialect, sandbox, setUp(dialect), queries);
    List<JsonNode> verdicts = check(rules);
    SoftAssertions softly = new SoftAssertions();
    for (int i = 0; i < rules.size(); i++) {
      // A row that breaks a DC on one row is in a pair with each of the four others.
      int others = rules.get(i).startsWith("not") && !rules.get(i).contains(" s.") ? 4 : 1;
      String violations = String.valueOf(verdicts.get(i).get("violations").asLong() / others);
      if (i < exact || dialect == SqlDialect.POSTGRES) {
        softly.assertThat(answers.get(i)).as(rules.get(i)).isEqualTo(violations);
      } else {
        softly
            .assertThat(answers.get(i))
            .as(rules.get(i))
            .contains(dialect == SqlDialect.HIVE ? "Execution Error" : "too few digits");
      }
    }
    softly.assertAll();
  }

  private List<JsonNode> check(List<String> rules) throws Exception {
    String file = sandbox.path("tested.parquet").toString();
    List<String> statements = new ArrayList<>(setUp(SqlDialect.DUCKDB));
    statements.add("COPY tested TO '" + file + "'");
    SqlEngines.duckDb(statements, List.of());
    return sandbox
        .run(
            Settings.of(Command.CHECK, file)
                .with(Option.RULES, sandbox.write("rules", TYPES + String.join("\n", rules)))
                .with(Option.FORMAT, Format.JSONL))
        .rules()
        .stream()
        .map(line -> JsonFields.parse(line).node())
        .toList();
  }

  private static List<String> setUp(SqlDialect dialect) {
    List<String> statements = new ArrayList<>();
    for (int i = 0; i < TABLES.size(); i++) {
      statements.add(SqlEngines.table(dialect, "t" + i, TABLES.get(i)));
    }
    if (dialect == SqlDialect.POSTGRES) {
      statements.add("CREATE TYPE place AS (zip INT)");
      statements.add("CREATE TYPE shop AS (name VARCHAR, place place)");
    }
    String shop =
        switch (dialect) {
          case POSTGRES -> "CAST(ROW(word, ROW(paid + 1)) AS shop)";
          case TRINO -> "CAST(ROW(word, ROW(paid + 1)) AS ROW(name VARCHAR, place ROW(zip INT)))";
          case DUCKDB -> "{name: word, place: {zip: paid + 1}}";
          default -> "named_struct('name', word, 'place', named_struct('zip', paid + 1))";
        };
    statements.add(
        SqlEngines.create(
            dialect,
            "tested",
            "SELECT t0.*, net, tax, gross, share, odd, word, paid = 1 AS paid, paid = 0 AS unpaid,"
                + " opens, closes, sent, seen, due, "
                + shop
                + " AS shop FROM t0 JOIN t1 ON t0.id = t1.id JOIN t2 ON t0.id = t2.id"
                + " JOIN t3 ON t0.id = t3.id"));
    return statements;
  }

  private static String export(String rules, Format format, SqlDialect dialect) {
    return RuleExport.of(
        new RuleFile("rules", (TYPES + rules).getBytes(UTF_8)),
        Settings.of(Command.FD, "tested")
            .with(Option.FORMAT, format)
            .with(Option.DIALECT, dialect)
            .with(Option.NESTED, true));
  }

  private static JsonNode model(String yaml) {
    return new ObjectMapper().valueToTree(new Yaml().load(yaml)).at("/models/0");
  }
}
