package io.dowser.algorithms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dowser.job.Resources;
import io.dowser.testing.Sandbox;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.Rule;
import org.junit.Test;

/** Where a rule cannot fail, or fails for a reason that nobody sees, the check says so. */
public class QuietPassTest {
  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void aRuleAgainstEmptyTextGetsANoticeOnlyIfACellIsEmpty() throws IOException {
    for (String test :
        List.of("tag != ''", "length(tag) >= 1", "tag not in ('x', ' ')", "tag matches '.+'")) {
      assertThat(check("check (" + test + ")", "id,tag\n1,a\n2,\n").notices())
          .as(test)
          .singleElement()
          .asString()
          .contains("t.csv:3", "is not null");
      assertThat(check("check (" + test + ")", "id,tag\n1,a\n2,b\n").notices()).as(test).isEmpty();
    }
    assertThat(check("check (tag matches '[a-z]')", "id,tag\n1,a\n2,\n").notices()).isEmpty();
  }

  @Test
  public void aTokenInTextGetsANoticeWhereTheResultTurnsOnItUnlessARuleNamesIt()
      throws IOException {
    String rows = "id,land\n1,DK\n2,NULL\n3,NULL\n";

    assertThat(check("check (land is not null)", rows).notices())
        .singleElement()
        .asString()
        .contains("t.csv:3", "--null-value");
    assertThat(check("unique [land]", rows).notices())
        .singleElement()
        .asString()
        .contains("t.csv:4", "--null-value");
    assertThat(check("check (length(land) < 9)", rows).notices()).isEmpty();
    assertThat(check("check (land is not null)\ncheck (land in ('DK', 'NULL'))", rows).notices())
        .isEmpty();
  }

  @Test
  public void noticesAndSkippedRowsStandInJsonAndJunit() throws IOException {
    Settings settings =
        settings(
                "{\"kind\":\"ucc\",\"columns\":[\"id\"],\"primary\":true}",
                sandbox.write("t.csv", "id,x\n1,a\n,b\n3,c,d\n"))
            .with(Option.BAD_ROWS, BadRows.SKIP);

    assertThat(sandbox.run(settings.with(Option.FORMAT, Format.JSONL)).rules())
        .singleElement()
        .asString()
        .contains("\"holds\":true", "\"notices\":[\"The key is marked as primary", "\"skipped\":1");
    assertThat(report(sandbox.run(settings.with(Option.FORMAT, Format.JUNIT))))
        .contains("<system-out>notice: The key", "skipped: 1 bad row");
  }

  @Test
  public void aTypeThatNothingTestsAndAConstantWithTwoReadingsGetNotices() throws IOException {
    assertThat(check("set column-type n number\nunique [id]", "id,n\n1,many\n").notices())
        .anyMatch(notice -> notice.contains("No rule names \"n\""));
    assertThat(check("check (a != '2.500')", "a;b\n2.500;1,5\n7;2,5\n").notices())
        .anyMatch(notice -> notice.contains("is read as 2.5,") && notice.contains("write 2500"));
  }

  @Test
  public void anOrphanInAnotherLetterCaseIsNamed() throws IOException {
    sandbox.write("db/a.csv", "k\nzz\nAB-É\n");
    sandbox.write("db/b.csv", "k\nab-é\n");

    Sandbox.Outcome outcome =
        sandbox.run(settings("table a\n[k] references b [k]", sandbox.path("db").toString()));

    assertThat(report(outcome)).contains("# 2 rows");
    assertThat(outcome.notices())
        .anyMatch(notice -> notice.contains("a.csv:3") && notice.contains("letter case"));
  }

  @Test
  public void anAllowanceOfRowsCountsEachOffendingRowOnceWithAnyMemory() throws IOException {
    // In each of 50 series, the last of four rows falls below the three before it.
    String rows =
        IntStream.range(0, 200)
            .mapToObj(row -> row % 50 + "," + row / 50 + "," + (row < 150 ? row : -1))
            .collect(Collectors.joining("\n", "k,day,total\n", "\n"));
    String rules =
        "[k]: day asc ~ total asc allow 1%\n[k]: day asc ~ total asc allow 74% of rows\n[k, day] orders [k, total] allow 75% of rows\nnot (t.total < 0) allow 25% of rows";
    sandbox.conf().set(Resources.BUDGET, "2k");

    for (Memory memory : List.of(Memory.LARGE, Memory.SMALL)) {
      Sandbox.Outcome outcome =
          sandbox.run(settings(rules, sandbox.write("t.csv", rows)).with(Option.MEMORY, memory));
      assertThat(report(outcome))
          .contains(
              "holds  [k]: day asc ~ total asc allow 1%  # 150 pairs",
              "FAILS  [k]: day asc ~ total asc allow 74% of rows  # 150 rows, error 0.75",
              "holds  [k, day] orders [k, total] allow 75% of rows  # 150 rows",
              "holds  not (t.total < 0) allow 25% of rows  # 50 rows, error 0.25");
      assertThat(outcome.notices())
          .singleElement()
          .asString()
          .contains("150 of its 200 rows", "of rows");
    }
    String json =
        sandbox
            .run(
                settings("[day] orders [total] allow 5% of rows", sandbox.write("t.csv", rows))
                    .with(Option.FORMAT, Format.JSONL))
            .rules()
            .get(0);
    assertThat(json).contains("\"allowRows\":0.05", "\"unit\":\"rows\"");
    assertThat(RuleSet.parse(json).rules())
        .map(Object::toString)
        .containsExactly("[day] orders [total] allow 5% of rows");
  }

  @Test
  public void unseenSpacesDoNotCountAroundCellsNamesOrConstants() throws IOException {
    String rows = "\u200Bcode\u00A0,n\nA1,1\n\uFEFFA1\u202F,2\n\u00A0,3\nB,\u00A04\n";

    assertThat(
            report(
                check(
                    "unique [code]\ncheck (code is not null)\ncheck (code != ' B\u00A0' and n < 9)",
                    rows)))
        .containsSubsequence("t.csv:3", "t.csv:4", "t.csv:5", "n number");
    assertThat(report(check("unique [\"code\u00A0\"]", rows))).contains("# 1 row");
    assertThatThrownBy(() -> check("unique [\"a b\"]", "a\u00A0b\n1\n"))
        .hasMessageContaining("\\u00A0");
  }

  @Test
  public void textInAFormulaOfExcelIsThatText() throws IOException {
    Sandbox.Outcome outcome =
        check("check (code in ('0072', '81'))", "code,n\n=\"0072\",1\n\"=\"\"81\"\"\",2\n");

    assertThat(report(outcome)).contains("The rule holds", "code text");
    assertThat(outcome.notices()).anyMatch(notice -> notice.contains("formula"));
  }

  @Test
  public void jsonMayLackADeclaredFieldAndItsListsCanBeTestedForNull() throws IOException {
    String json =
        sandbox.write(
            "t.jsonl",
            "{\"id\":1,\"tags\":[],\"home\":{\"town\":\"a\"}}\n{\"id\":2,\"tags\":null}\n");

    Sandbox.Outcome lacking =
        sandbox.run(settings("set column-type gift number\ncheck (gift is null)", json));
    assertThat(report(lacking)).contains("The rule holds");
    assertThat(lacking.notices())
        .anyMatch(notice -> notice.contains("No row has the field \"gift\""));
    assertThatThrownBy(() -> sandbox.run(settings("check (gift is null)", json)))
        .hasMessageContaining("no column \"gift\"");
    assertThat(
            sandbox.run(settings("check (tags is not null)\ncheck (home is null)", json)).rules())
        .filteredOn(line -> line.startsWith("  "))
        .map(line -> line.replaceFirst(".*/", ""))
        .containsExactly("t.jsonl:2  tags=null", "t.jsonl:1  home=\"{...}\"");
    assertThatThrownBy(() -> sandbox.run(settings("unique [tags]", json)))
        .hasMessageContaining("\"tags\" is a list");
  }

  @Test
  public void anEnvelopeAroundTheRowsIsRefusedEvenIfTheirTypesAreDeclared() throws IOException {
    String json =
        sandbox.write("t.json", "{\n\"page\": 1,\n\"items\": [{\"id\": 1}, {\"id\": 1}]\n}\n");

    assertThatThrownBy(() -> sandbox.run(settings("set column-type id number\nunique [id]", json)))
        .hasMessageContainingAll("\"items\"", "holds the rows");
  }

  @Test
  public void aTableWithNoRowsIsAnErrorUnlessARuleOnItsRowsFails() throws IOException {
    assertThat(report(check("rows >= 1\nunique [a]", "a,b\n")))
        .contains("FAILS  rows >= 1  # 0 rows, 1 too few");
    assertThatThrownBy(() -> check("rows <= 5\nunique [a]", "a,b\n"))
        .hasMessageContaining("no data row");
  }

  private Settings settings(String rules, String table) throws IOException {
    return Settings.of(Command.CHECK, table).with(Option.RULES, sandbox.write("rules.txt", rules));
  }

  private Sandbox.Outcome check(String rules, String rows) throws IOException {
    return sandbox.run(settings(rules, sandbox.write("t.csv", rows)));
  }

  private static String report(Sandbox.Outcome outcome) {
    return String.join("\n", outcome.rules());
  }
}
