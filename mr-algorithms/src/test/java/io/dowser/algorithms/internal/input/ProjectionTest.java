package io.dowser.algorithms.internal.input;

import static io.dowser.algorithms.Option.OUTPUT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dowser.InputException;
import io.dowser.algorithms.BadRows;
import io.dowser.algorithms.CheckedRule;
import io.dowser.algorithms.Command;
import io.dowser.algorithms.Dowser;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Result;
import io.dowser.algorithms.RunListener;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.StageCost;
import io.dowser.job.Resources;
import io.dowser.testing.LakeTables;
import io.dowser.testing.Sandbox;
import io.dowser.testing.TableFiles;
import io.dowser.testing.TestTable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.junit.Rule;
import org.junit.Test;

/**
 * A check types only the columns that its rules name, and reports as it does on the encoded table.
 */
public class ProjectionTest {
  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void offendersHaveAllTheirCellsInEveryFormat() throws IOException {
    TestTable table = new TestTable(6, TestTable.random(11, 90, 6).rows(), Set.of(1, 4));
    Map<String, Path> files = TableFiles.inEveryFormat(table, sandbox.path("formats"));
    String rules = "[c0] -> c3\nnot (t.c3 > t.c2)";
    sandbox.conf().setLong(Ranges.LARGEST, 331);
    sandbox.conf().set(Resources.BUDGET, "4k");

    assertAsIfAllWereEncoded(
        rules, Settings.of(Command.CHECK, sandbox.write("t.csv", table.toCsv())));
    for (String name : List.of("t.csv.gz", "snappy.parquet", "zlib.orc", "deflate.avro")) {
      assertAsIfAllWereEncoded(rules, Settings.of(Command.CHECK, files.get(name).toString()));
    }
  }

  @Test
  public void deletedAndSkippedRowsAreNoOffenders() throws IOException {
    String lake = LakeTables.unpack("delta_vectors", sandbox.path("lake")).toString();
    String json =
        sandbox.write("t.jsonl", "{\"a\":1}\n{\"a\":\n\n{\"a\":2}\n{\"a\":1,\"b\":\"x\"}\n");

    assertAsIfAllWereEncoded("check (id < 190 or id > 260)", Settings.of(Command.CHECK, lake));
    assertAsIfAllWereEncoded(
        "unique [a]", Settings.of(Command.CHECK, json).with(Option.BAD_ROWS, BadRows.SKIP));
  }

  @Test
  public void otherColumnsStillSettleTypesAndShowTotals() throws IOException {
    String csv =
        sandbox.write(
            "t.csv",
            "name,due,sent,note\na,01/02/2024,31/01/2024,$1.50\nb,02/01/2024,30/01/2024,$2.00\nTotal,,,\n");

    Sandbox.Outcome outcome =
        assertAsIfAllWereEncoded("check (due < '2024-01-15')", Settings.of(Command.CHECK, csv));

    assertThat(outcome.rules().get(1)).endsWith("t.csv:2  due=\"01/02/2024\"");
    assertThat(String.join("\n", outcome.notices()))
        .contains("\"Total\" looks like totals", "\"due\" are read with the day first")
        .doesNotContain("note");
  }

  @Test
  public void datesThatNoRuleNamesNeedNoOrder() throws IOException {
    String csv = sandbox.write("t.csv", "id,day\n1,01/02/2024\n1,02/01/2024\n");

    assertThat(offenders("unique [id]", Settings.of(Command.CHECK, csv)))
        .endsWith(",1,02/01/2024,true\n");
  }

  @Test
  public void aTypedColumnThatNoRuleNamesIsReadOnlyForOffenders() throws IOException {
    Path file = sandbox.path("two.parquet");
    TableFiles.parquet(
        file,
        "required binary a (STRING); required int32 b;",
        CompressionCodecName.UNCOMPRESSED,
        1,
        (row, group) -> group.append("a", "x".repeat(40)).append("b", 7));
    byte[] content = Files.readAllBytes(file);
    Arrays.fill(content, 8, 40, (byte) 0x7F);
    Settings check = Settings.of(Command.CHECK, Files.write(file, content).toString());

    assertThat(sandbox.run(with("not (t.b < 0)", check)).stages()).containsExactly("scan");
    assertThatThrownBy(() -> sandbox.run(with("not (t.b > 0)", check)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("two.parquet, row 1: the file cannot be read as Parquet");
  }

  @Test
  public void aFileThatChangesBeforeItsOffendersAreFetchedIsRefused() throws IOException {
    Settings check =
        with("unique [a]", Settings.of(Command.CHECK, sandbox.write("t.csv", "a,b\n1,x\n1,y\n")));
    RunListener rewrites =
        new RunListener() {
          @Override
          public void stageFinished(StageCost cost) {
            try {
              sandbox.write("t.csv", "a,b\n1,x\n2,yes\n");
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          }
        };

    assertThatThrownBy(() -> Dowser.run(sandbox.conf(), check, rewrites).close())
        .isInstanceOf(InputException.class)
        .hasMessageContaining("t.csv changed while it was checked");
  }

  private Sandbox.Outcome assertAsIfAllWereEncoded(String rules, Settings check)
      throws IOException {
    String table = sandbox.newFolder().getPath();
    sandbox.run(
        Settings.of(Command.ENCODE, check.all(Option.INPUT).get(0))
            .with(Option.BAD_ROWS, check.get(Option.BAD_ROWS))
            .with(OUTPUT, table));
    String expected = offenders(rules, Settings.of(Command.CHECK, table));
    Path folder = sandbox.newFolder().toPath();

    Sandbox.Outcome outcome = sandbox.run(with(rules, check).with(OUTPUT, folder.toString()));

    assertThat(outcome.stages()).containsExactly("scan", "cells");
    assertThat(expected.lines()).hasSizeGreaterThan(1);
    assertThat(verdicts(rules, check))
        .isEqualTo(verdicts(rules, Settings.of(Command.CHECK, table)));
    return outcome;
  }

  /**
   * Returns the verdicts with the offenders' values, which are the same however they are written.
   */
  private List<Object> verdicts(String rules, Settings check) throws IOException {
    List<Object> found = new ArrayList<>();
    try (Result result =
        Dowser.run(sandbox.conf(), with(rules, check).with(Option.MAX_OFFENDERS, 100))) {
      result.forEachVerdict(
          verdict ->
              verdict
                  .offenders()
                  .forEach(
                      each ->
                          found.add(
                              List.of(
                                  verdict.violations(),
                                  each.row().file(),
                                  each.row().line(),
                                  each.row().values(),
                                  each.other().map(CheckedRule.Row::values)))));
    }
    return found;
  }

  private String offenders(String rules, Settings check) throws IOException {
    Path folder = sandbox.newFolder().toPath();
    sandbox.run(with(rules, check).with(OUTPUT, folder.toString()));
    return Files.readString(folder.resolve("offenders.csv"));
  }

  private Settings with(String rules, Settings check) throws IOException {
    return check.with(Option.RULES, sandbox.write("rules.txt", rules));
  }
}
