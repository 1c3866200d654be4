package io.dowser.algorithms;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.dowser.InputException;
import io.dowser.algorithms.internal.output.RuleExport;
import io.dowser.algorithms.internal.rule.JsonFields;
import io.dowser.algorithms.internal.rule.file.RuleFile;
import io.dowser.testing.Sandbox;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.Rule;
import org.junit.Test;

/** What engines cannot tell of functions: names, parameters, the clock, notices and errors. */
public class FunctionRulesTest {
  private static final String ORDERS =
      """
      id,name,price,placed,ok,answer,code,none
      1, Ann ,12.50,2024-01-31 10:00,TRUE,yes,007,
      2,,3,2024-01-30,false,no,010,
      3,bob,,infinity,,no,100,
      """;

  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void functionsSeeCellsAsPatternsDoAndStandAroundAndInsideAggregates() throws IOException {
    Map<String, Integer> violations = new LinkedHashMap<>();
    violations.put("price like '%.50'", 1);
    violations.put("coalesce(price, 'free') || '!' in ('12.50!', 'free!')", 1);
    violations.put("id = substring(code, 2, 1) || ''", 3);
    violations.put("id = trim(id)", 0);
    violations.put("round(code) >= 10 and greatest(code, 9) <= 10", 2);
    violations.put("code > :n", 1);
    violations.put("name != :text", 0);
    violations.put("cast(placed as date) = :day", 2);
    violations.put("placed - interval '1' year < current_date", 1);
    violations.put("coalesce(none, '2024-01-31') <= placed and lower(none) is null", 1);
    violations.put("coalesce(ok, false) = false", 1);
    violations.put("min(placed) >= now() - interval '1' day", 1);
    violations.put("coalesce(max(none), :day) < now() and round(avg(price), 1) = 7.8", 0);
    violations.put("sum(case when name ilike 'A%' then price else 0 end) = 12.5", 0);
    Settings settings =
        check(
                violations.keySet().stream()
                    .map("check (%s)\n"::formatted)
                    .collect(Collectors.joining()),
                ORDERS)
            .with(Option.NOW, Instant.parse("2024-02-01T00:00:00Z"))
            .with(Option.PARAM, "day=2024-01-31")
            .with(Option.PARAM, "n=9")
            .with(Option.PARAM, "text=x' and 1 = '2");

    assertThat(sandbox.run(settings).rules())
        .map(line -> json(line).get("violations").asInt())
        .containsExactlyElementsOf(violations.values());
  }

  @Test
  public void aColumnNamedLikeANewWordIsStillThatColumn() throws IOException {
    String rules =
        """
        check (case <= end and interval > 3) where like = 'x'
        check (end = 0) where end = case allow 1%
        check (true = like)
        check (current_date < '2020-01-02')
        check (case when case = 1 then end else case end > 2) where end != case warn
        """;
    List<String> verdicts =
        sandbox
            .run(
                check(
                    rules,
                    "case,end,true,interval,like,current_date\n1,2,x,3,x,2020-01-01\n2,2,true,4,y,2020-01-02\n"))
            .rules();

    assertThat(verdicts).map(line -> json(line).get("violations").asInt()).containsOnly(1);
    assertThat(verdicts.get(2)).contains("\"true\":\"true\"");
    assertThat(
            export(
                "set column-type true text\ncheck (true = like and end = false)",
                SqlDialect.POSTGRES))
        .contains("(\"true\" = \"like\") AND (LOWER(CAST(\"end\" AS VARCHAR)) = 'false')");
  }

  @Test
  public void theClockIsReadOnceThoughTheRunIsResumed() throws IOException {
    Instant before = Instant.now().minusMillis(1);
    String verdict =
        sandbox
            .runStoppingAfterEachStage(
                check(
                    "check (id < 0)\ncheck (max(case when id > 0 then now() end) != now())",
                    ORDERS))
            .rules()
            .get(1);
    File output = sandbox.getRoot().listFiles((folder, name) -> name.startsWith("resumed"))[0];
    String now = json(Files.readString(output.toPath().resolve("run.json"))).get("now").asText();

    assertThat(Instant.parse(now)).isBetween(before, Instant.now());
    assertThat(verdict).contains("\"holds\":false", now.replaceFirst("0*Z$", "").substring(0, 18));
  }

  @Test
  public void aFunctionThatMayMisleadGetsANotice() throws IOException {
    Map<String, String> notices = new LinkedHashMap<>();
    notices.put("name = trim(name)", "write raw(name)");
    notices.put("name not like ' %'", "write raw(name)");
    notices.put("length(trim(name)) > 0", "is null and not ''");
    notices.put("name like '_%'", "is null and not ''");
    notices.put("answer != true", "not one of only true and false");
    notices.put("name = lower(name) or coalesce(name, '') != ''", "");
    notices.put("ok = true and price || '' like '%.50'", "");
    Iterator<String> verdicts =
        sandbox
            .run(
                check(
                    notices.keySet().stream()
                        .map("check (%s)\n"::formatted)
                        .collect(Collectors.joining()),
                    ORDERS))
            .rules()
            .iterator();

    notices.forEach(
        (rule, notice) ->
            assertThat(json(verdicts.next()).path("notices"))
                .as(rule)
                .hasSize(notice.isEmpty() ? 0 : 1)
                .allMatch(each -> each.asText().contains(notice)));
  }

  @Test
  public void aMistakeIsNamedWithItsRemedy() {
    Map.ofEntries(
            Map.entry("lowr(name) = 'a'", "Did you mean lower?"),
            Map.entry("substr(name, 1) = 'a'", "Did you mean substring?"),
            Map.entry("mediam(price) > 0", "Did you mean median?"),
            Map.entry(
                "placed < :dya", "line 1: the parameter :dya has no value. Give --param dya=VALUE"),
            Map.entry("round(price, 1, 2) > 0", "round takes 1 or 2 arguments"),
            Map.entry("now() - placed < interval '1' day", "can only be added to a date"),
            Map.entry("placed + interval '1.5' day < now()", "whole numbers"),
            Map.entry("name like 'a\\'", "ends in a backslash"),
            Map.entry("case when id = 1 then id > 0 else 2 end", "both conditions and values"),
            Map.entry(
                "coalesce(".repeat(20) + "id" + ", id)".repeat(20) + " > 0", "repeats its parts"),
            Map.entry("cast(name as date) < now()", "is of type text, and a date is needed"),
            Map.entry("coalesce(price, placed) is null", "do not compare"),
            Map.entry("substring(code, 2) > 9", "10 comes before 9"),
            Map.entry("substring(code, 1, id - 2) != ''", "a negative length"))
        .forEach(
            (test, message) ->
                assertThatThrownBy(() -> sandbox.run(check("check (" + test + ")", ORDERS)))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining(message));
    assertThatThrownBy(() -> Settings.of(Command.CHECK).withText(Option.NOW, "today"))
        .hasMessageContaining("Give a date or a time");
    assertThatThrownBy(() -> Settings.of(Command.CHECK).with(Option.PARAM, "day"))
        .hasMessageContaining("day=2024-01-31");
  }

  @Test
  public void anExportAsksTheEngineForTheTimeAndSaysWhatItCannotDo() {
    assertThat(export("check (placed <= now())", SqlDialect.DUCKDB)).contains("CURRENT_TIMESTAMP");
    assertThat(
            export(
                "set types text\ncheck (upper(a) = b)\ncheck (trim(a, 'x') = b)\ncheck (a like 'x_%')",
                SqlDialect.HIVE))
        .contains("Not exported: This engine's upper", "Not exported: This engine's trim", "RLIKE");
    assertThat(export("set types text\ncheck (a like b)\ncheck (mod(a, b) = 0)", SqlDialect.TRINO))
        .contains("a computed pattern", "a mod by a computed number")
        .doesNotContain("SELECT");
    assertThatThrownBy(() -> export("check (placed <= :day)", SqlDialect.DUCKDB))
        .hasMessageContainingAll("line 1", "--param day=");
  }

  private static String export(String rules, SqlDialect dialect) {
    return RuleExport.of(
        new RuleFile("rules", rules.getBytes(UTF_8)),
        Settings.of(Command.FD, "t").with(Option.FORMAT, Format.SQL).with(Option.DIALECT, dialect));
  }

  private Settings check(String rules, String csv) throws IOException {
    return sandbox
        .on(Command.CHECK, csv)
        .with(Option.RULES, sandbox.write("rules", rules))
        .with(Option.FORMAT, Format.JSONL);
  }

  private static JsonNode json(String line) {
    return JsonFields.parse(line).node();
  }
}
