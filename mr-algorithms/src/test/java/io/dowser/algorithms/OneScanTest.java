package io.dowser.algorithms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.dowser.algorithms.internal.command.CheckPlan;
import io.dowser.job.Resources;
import io.dowser.kernel.Nulls;
import io.dowser.testing.Sandbox;
import io.dowser.testing.TableFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;

/** A check is one job, on the cells as they are in the file. */
public class OneScanTest {
  @Rule public final Sandbox sandbox = new Sandbox();

  @Before
  public void printOnly() {
    sandbox.conf().setBoolean(CheckPlan.PRINTS_ONLY, true);
  }

  @Test
  public void rowRulesKeysFdsAndReferencesShareOneJobWithTheirOffenders() throws IOException {
    sandbox.write("db/parts.csv", "id,kind\n1,nut\n2,bolt\n");
    sandbox.write("db/stock.csv", "part,bin,price\n1,a,2.50\n3,a,-1.10\n1,b,2.5\n1,b,9\n");
    String rules =
        "table stock\ncheck (price > 0)\nrows >= 5\nunique [part, bin]\n[part] -> price\n[part] references parts [id]\nnot (t.price > 5)";

    for (Memory memory : List.of(Memory.LARGE, Memory.SMALL)) {
      Sandbox.Outcome outcome =
          sandbox.run(settings(rules, sandbox.path("db").toString()).with(Option.MEMORY, memory));
      assertThat(outcome.stages()).containsExactly("scan");
      assertThat(report(outcome))
          .containsSubsequence(
              "stock.csv:3  price=-1.10",
              "4 rows, 1 too few",
              "stock.csv:5  part=1, bin=\"b\"; repeats",
              "price=9; its group mostly has price=2.50",
              "stock.csv:3  part=3",
              "stock.csv:5  price=9");
    }
  }

  @Test
  public void aWrongGuessScansAgainAndGivesWhatInferenceGives() throws IOException {
    String rows = "code,note\n" + "1,\n1.0,\n".repeat(40_000);
    String rules = "check (code != 1)\ncheck (note is null)";

    assertThat(check(rules, rows).stages()).containsExactly("scan");
    Sandbox.Outcome outcome = check(rules, rows + "x,late\n");

    assertThat(outcome.stages()).containsExactly("scan", "scan");
    assertThat(report(outcome))
        .contains("# 40,000 rows", ":80002  note=\"late\"", "Types: code text, note text.");
  }

  @Test
  public void aDeclaredColumnWithNoValuesNeedsNoSecondScan() throws IOException {
    Sandbox.Outcome outcome =
        check("set column-type b number\ncheck (b > 0)\nunique [b]", "a,b\n1,\n2,\n");

    assertThat(outcome.stages()).containsExactly("scan");
    assertThat(report(outcome)).contains("holds  check (b > 0)", "FAILS  unique [b]");
  }

  @Test
  public void onlyTheColumnsOfRulesOnPairsAreEncoded() throws IOException {
    Sandbox.Outcome outcome =
        check("unique [a]\n[a] orders [b] where c > 0", "a,b,c\n1,5.0,1\n2,4.0,1\n3,1,0\n");

    assertThat(outcome.stages())
        .containsExactly("scan", "parse", "rank", "recode", "pairs", "cells");
    assertThat(report(outcome)).contains("# 1 pair", "b=5.0", "b=4.0");
  }

  @Test
  public void whatTakesTextSeesAnInferredCellAsItIsWrittenAndADeclaredOnePlainly()
      throws IOException {
    String rows = "price,phone,day\n7.50,+3312,5 Jan 2023\n";
    String rules =
        "check (price matches '7\\.50')\ncheck (length(phone) = 5)\ncheck (day not matches '[0-9-]+')\ncheck (price < 8)";

    assertThat(report(check(rules, rows))).contains("All 4 rules hold");
    assertThat(
            report(
                check(
                    "set column-type price number\ncheck (price matches '7\\.5' and raw(price) = '7.50')",
                    rows)))
        .contains("The rule holds");
  }

  @Test
  public void rawSeesSpacesAndEmptyCellsAndANoticeNamesIt() throws IOException {
    String rows = "id,team\n1,red\n2,green \n3,\n";

    Sandbox.Outcome trimmed = check("check (team not matches '.* ')", rows);

    assertThat(report(trimmed)).contains("The rule holds");
    assertThat(trimmed.notices()).singleElement().asString().contains(":3", "raw(team)");
    assertThat(report(check("check (raw(team) not matches '.* ' and raw(team) != '')", rows)))
        .contains("# 2 rows", "team=\"green \"", "team=null");
    assertThatThrownBy(() -> sandbox.run(settings("check (raw(team) != '')", sandbox.encode(rows))))
        .hasMessageContaining("encoded table does not keep");
    assertThatThrownBy(() -> check("check (raw(id + 1) != '')", rows))
        .hasMessageContaining("raw takes a column");
  }

  @Test
  public void offendersKeepTheirValuesAndGainTheirSpelling() throws IOException {
    sandbox.conf().setBoolean(CheckPlan.PRINTS_ONLY, false);
    Settings settings =
        settings("check (n > 0)", csv("n,at\n-2.50,2024-06-01 00:30+02:00\n"))
            .with(Option.OUTPUT, sandbox.path("out").toString());

    try (Result result = Dowser.run(sandbox.conf(), settings.with(Option.FORMAT, Format.JSONL))) {
      List<CheckedRule> verdicts = new ArrayList<>();
      result.forEachVerdict(verdicts::add);
      CheckedRule.Row row = verdicts.get(0).offenders().get(0).row();
      assertThat(row.values().values()).containsExactly("-2.5", "2024-05-31T22:30:00");
      assertThat(row.written().values()).containsExactly("-2.50", "2024-06-01 00:30+02:00");
    }
    assertThat(sandbox.path("out/offenders.csv"))
        .content()
        .contains("-2.50,2024-06-01 00:30+02:00");
    assertThat(sandbox.path("out/report.jsonl"))
        .content()
        .contains("\"values\":{\"n\":-2.5},\"written\":{\"n\":\"-2.50\"}");
  }

  @Test
  public void aBareNumberOfJsonIsReadThroughNoSpelling() throws IOException {
    String json = sandbox.write("t.jsonl", "{\"w\":3.125}\n{\"w\":\"3.125\"}\n{\"w\":0.5}\n");
    String declared = "set column-type w \"number:1.234,5\"\n";

    assertThat(report(sandbox.run(settings(declared + "check (w > 10)\nunique [w]", json))))
        .contains("# 2 rows", "t.jsonl:1  w=3.125", "holds  unique");
    assertThat(
            sandbox
                .run(Settings.of(Command.UCC, json).with(Option.COLUMN_TYPE, "w=number:1.234,5"))
                .rules())
        .containsExactly("unique [w]");
  }

  @Test
  public void aConstantMeetsACellAlikeInEveryKindOfRule() throws IOException {
    java.nio.file.Path file = sandbox.path("t.parquet");
    TableFiles.parquet(
        file,
        "required fixed_len_byte_array(2) b; required binary s (STRING); required int32 n;",
        CompressionCodecName.UNCOMPRESSED,
        2,
        (row, group) ->
            group
                .append("b", row == 0 ? "hi" : "yo")
                .append("s", row == 0 ? "a\u030a" : "\u00e5")
                .append("n", 1));
    String rules =
        "check (b != 'hi')\nnot (t.b = 'hi')\ncheck (b not in ('0x6869'))\nnot (t.b = 'hi' and t.n = s.n)\ncheck (s != E'a\\u030a')\nnot (t.s = \"a\\u030a\")";

    assertThat(sandbox.run(settings(rules, file.toString())).rules())
        .filteredOn(line -> line.startsWith("  "))
        .hasSize(6)
        .allMatch(line -> line.contains("t.parquet:1  "));
  }

  @Test
  public void aReferenceFindsWhatBothFilesWriteAlikeAndTellsOfRespelling() throws IOException {
    sandbox.write("db/numbers.csv", "v\n30.00\n4.10\n8\n6.50\n");
    sandbox.write("db/texts.csv", "v\n30.00\n4.1\n8.0\nK9\n");

    Sandbox.Outcome outcome =
        sandbox.run(
            settings(
                "table numbers\n[v] references texts [v]\ntable texts\n[v] references numbers [v]",
                sandbox.path("db").toString()));

    assertThat(outcome.rules())
        .filteredOn(line -> line.startsWith("  "))
        .map(line -> line.replaceFirst(".*/", ""))
        .containsExactly(
            "numbers.csv:4  v=8",
            "numbers.csv:5  v=6.50",
            "texts.csv:4  v=\"8.0\"",
            "texts.csv:5  v=\"K9\"");
    assertThat(outcome.notices())
        .filteredOn(notice -> notice.contains("writes it otherwise"))
        .hasSize(2)
        .allMatch(notice -> notice.contains(".csv:3"));
  }

  @Test
  public void aValueThatWhereLeavesOutCannotStopTheCheck() throws IOException {
    String rows = "id,x\n1,4\n2,3e1500\n";

    assertThat(report(check("check (x + 1 > 0) where id = 1", rows))).contains("The rule holds");
    assertThatThrownBy(() -> check("check (x + 1 > 0) where id = 2", rows))
        .hasMessageContaining("more than 1,000 digits");
  }

  @Test
  public void oneHugeGroupAndManySmallOnesAreCountedExactlyInAFewKilobytes() throws IOException {
    StringBuilder rows = new StringBuilder("group,value\n");
    for (int row = 0; row < 6000; row++) {
      rows.append(row % 2 == 0 ? 0 : row / 4 + 1)
          .append(',')
          .append(row % 600 == 598 ? -1 : row)
          .append('\n');
    }
    String rules = "[group] -> value\nunique [value]\n[] -> group";
    String expected = report(check(rules, rows.toString()));

    sandbox.conf().set(Resources.BUDGET, "8k");

    assertThat(report(check(rules, rows.toString())))
        .isEqualTo(expected)
        .contains("# 4,490 rows", "mostly has value=-1", "# 9 rows", "# 3,000 rows");
  }

  @Test
  public void runJsonHasExactCountsUntilItSaysOtherwise() throws IOException {
    String rows =
        IntStream.range(0, 40_000)
            .mapToObj(row -> row + "," + (row % 8 == 0 ? "" : row % 1000))
            .collect(Collectors.joining("\n", "a,b\n", "\n"));

    sandbox.run(
        settings("check (a >= b)", csv(rows)).with(Option.OUTPUT, sandbox.path("out").toString()));

    JsonNode columns =
        new ObjectMapper().readTree(sandbox.path("out/run.json").toFile()).get("columns");
    assertThat(columns.get(1).toString())
        .isEqualTo("{\"name\":\"b\",\"type\":\"number\",\"distinct\":875,\"nulls\":5000}");
    assertThat(columns.get(0).get("distinctIsEstimate").asBoolean()).isTrue();
    assertThat(columns.get(0).get("distinct").asLong()).isBetween(39_000L, 41_000L);
  }

  @Test
  public void veryManyFdsAreCountedOnCodesWithTheSameReport() throws IOException {
    Random random = new Random(7);
    String rows =
        IntStream.range(0, 50_000)
            .mapToObj(
                row ->
                    IntStream.range(0, 7)
                        .mapToObj(
                            column ->
                                row % 9 == column
                                    ? ""
                                    : "%06d".formatted(random.nextInt(3 << (2 * column))))
                        .collect(Collectors.joining(",")))
            .collect(Collectors.joining("\n", "c0,c1,c2,c3,c4,c5,c6\n", "\n"));
    List<String> rules = new ArrayList<>(List.of("unique [c5, c6]", "[] -> c0"));
    IntStream.range(0, 49)
        .filter(i -> i / 7 != i % 7)
        .forEach(i -> rules.add("[c%d] -> c%d".formatted(i / 7, i % 7)));
    String table = csv(rows);

    for (Nulls nulls : Nulls.values()) {
      List<String> byScan = new ArrayList<>();
      for (List<String> half : List.of(rules.subList(0, 22), rules.subList(22, 44))) {
        Sandbox.Outcome outcome =
            sandbox.run(
                settings(String.join("\n", half), table)
                    .with(Option.NULLS, nulls)
                    .with(Option.FORMAT, Format.JSONL));
        assertThat(outcome.stages()).containsExactly("scan");
        byScan.addAll(outcome.rules());
      }
      Sandbox.Outcome onCodes =
          sandbox.run(
              settings(String.join("\n", rules), table)
                  .with(Option.NULLS, nulls)
                  .with(Option.FORMAT, Format.JSONL)
                  .with(Option.MEMORY, nulls == Nulls.EQUAL ? Memory.LARGE : Memory.SMALL));
      assertThat(onCodes.stages()).contains("deletions");
      assertThat(onCodes.rules()).isEqualTo(byScan);
    }
  }

  private String csv(String rows) throws IOException {
    return sandbox.write("t.csv", rows);
  }

  private Settings settings(String rules, String table) throws IOException {
    return Settings.of(Command.CHECK, table).with(Option.RULES, sandbox.write("rules.txt", rules));
  }

  private Sandbox.Outcome check(String rules, String rows) throws IOException {
    return sandbox.run(settings(rules, csv(rows)));
  }

  private static String report(Sandbox.Outcome outcome) {
    return String.join("\n", outcome.rules());
  }
}
