package io.dowser.algorithms.internal.input;

import static io.dowser.avro.ColumnType.DATE;
import static io.dowser.avro.ColumnType.NUMBER;
import static io.dowser.avro.ColumnType.TEXT;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.algorithms.Command;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.Types;
import io.dowser.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.TimeZone;
import org.junit.Rule;
import org.junit.Test;

/** The spellings of values, the options that override guesses, and rows that are no data. */
public class UntidyTablesTest {
  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void oneColumnSettlesTheMarksAndTheDayOrderOfAnotherInAnyLocale() throws IOException {
    Locale locale = Locale.getDefault();
    TimeZone zone = TimeZone.getDefault();
    Locale.setDefault(Locale.forLanguageTag("tr-TR"));
    TimeZone.setDefault(TimeZone.getTimeZone("Pacific/Apia"));
    try {
      Decoded table =
          Decoded.csv(
              sandbox,
              "price;count;from;to;named\n1.234,5;1.000;30/12/2011;01/02/2024;1 april 2024\n-inf;7;;;\n");

      assertThat(table.types()).containsExactly(NUMBER, NUMBER, DATE, DATE, DATE);
      assertThat(table.rows().get(0))
          .containsExactly("1234.5", "1000", "2011-12-30", "2024-02-01", "2024-04-01");
      assertThat(table.notices())
          .contains("\"price\", \"count\" are read with a decimal comma", "day first");
    } finally {
      Locale.setDefault(locale);
      TimeZone.setDefault(zone);
    }
  }

  @Test
  public void betweenCommasACommaIsNeverADecimalMark() throws IOException {
    Decoded table =
        Decoded.csv(
            sandbox, "list,sum,point,short\n\"1,5\",\"1,500\",1.500,1/2/24\n2,2,2,3/4/24\n");

    assertThat(table.types()).containsExactly(TEXT, NUMBER, NUMBER, TEXT);
    assertThat(table.rows().get(0)).containsExactly("1,5", "1500", "1.5", "1/2/24");
    assertThat(table.notices())
        .contains("\"list\" are read as text", "\"short\" have years of two digits");
  }

  @Test
  public void swappableDatesAreRefusedOnlyWhereOrderMatters() throws IOException {
    String csv = "day,n\n01/02/2024,1\n1/2/2024,1\n02/01/2024,2\n";
    String file = sandbox.write("days.csv", csv);

    assertThat(Decoded.refusal(sandbox, file))
        .contains("\"01/02/2024\"", "days.csv, line 2", "day=date:dmy");
    assertThat(Decoded.file(sandbox, file, "--column-type", "day=date:mdy").sorted("day"))
        .containsExactly("2024-01-02", "2024-02-01");
    assertThat(sandbox.run(sandbox.on(Command.FD, csv)).rules()).contains("[n] -> day");
  }

  @Test
  public void theRuleFileNamesEachColumnsExactFormat() throws IOException {
    sandbox.run(
        sandbox
            .on(Command.FD, "a;b;c\n1,5;31.1.2024;x\n")
            .with(Option.OUTPUT, sandbox.path("out").toString()));

    assertThat(Files.readAllLines(sandbox.path("out/rules.txt")))
        .contains(
            "set column-type a \"number:1.234,5\"",
            "set column-type b \"date:dmy\"",
            "set column-type c text");
  }

  @Test
  public void straysSecondHeadersAndTotalsAreNamedWithTheirLines() throws IOException {
    sandbox.conf().setLong(Ranges.LARGEST, 100);
    String rows = "x,1,2\n".repeat(40);

    Decoded table =
        Decoded.csv(
            sandbox, "k,a,b\n" + rows + "y,n.a.,2\n\uFEFFk,a,b\n" + rows + "Total,80,160\n,,\n\n");

    assertThat(table.rows()).hasSize(83);
    assertThat(table.notices())
        .containsPattern("\"a\" is text because of \"n.a.\" \\(.*, line 42\\) and 1 more cell")
        .contains("line 43 is read as data, but repeats the header")
        .contains(
            "line 84 is read as data, but \"Total\"", "1 blank line", "1 line of bare separators");
  }

  @Test
  public void aBlankLineInATableOfOneColumnIsANullAndIsTold() throws IOException {
    Decoded table = Decoded.csv(sandbox, "a\n1\n\n2\n");

    assertThat(table.column("a")).containsExactly("1", null, "2");
    assertThat(table.notices()).contains("1 line with no value");
  }

  @Test
  public void optionsOverrideEveryGuess() throws IOException {
    String file =
        sandbox.write("odd.txt", "a,b\nc,d\n'x:y':caf\u00E9\u0080:1^:2\n::\n".getBytes(ISO_8859_1));

    Decoded table =
        Decoded.file(
            sandbox,
            file,
            "--skip-rows",
            "2",
            "--no-header",
            "true",
            "--names",
            "p,q,r",
            "--delimiter",
            "\\x3a",
            "--quote",
            "'",
            "--escape",
            "^",
            "--encoding",
            "windows-1252",
            "--null-value",
            "");

    assertThat(table.table().names()).containsExactly("p", "q", "r");
    assertThat(table.rows().get(0)).containsExactly("x:y", "café€", "1:2");
    assertThat(table.lines()).containsExactly(3L, 4L);
  }

  @Test
  public void wrongOptionsAndBytesOutsideTheCodePageAreRefused() throws IOException {
    String file = sandbox.write("t.csv", "a,b\n1,2\n3,\u0081\n".getBytes(ISO_8859_1));

    assertThat(Decoded.refusal(sandbox, file, "--encoding", "cp1252"))
        .contains("line 3", "not valid windows-1252");
    assertThat(Decoded.refusal(sandbox, file, "--encoding", "klingon")).contains("--encoding is");
    assertThat(Decoded.refusal(sandbox, file, "--delimiter", "||")).contains("one ASCII character");
    assertThat(Decoded.refusal(sandbox, file, "--names", "x")).contains("1 name,", "2 columns");
    assertThat(Decoded.refusal(sandbox, file, "--input-format", "orc")).contains("as ORC");
  }

  @Test
  public void skippedRowsAreCountedAndKept() throws IOException {
    sandbox.conf().setLong(Ranges.LARGEST, 20);
    String csv = "a,b\n" + "1,2\n".repeat(10) + "\"x\"\n3,4\n5,6,7\n";

    Decoded table =
        Decoded.csv(sandbox, csv, "--bad-rows", "skip", "--output", sandbox.path("out").toString());

    assertThat(table.rows()).hasSize(11).endsWith(List.of("3", "4"));
    assertThat(table.notices()).contains("Skipped 2 bad rows", "line 12", "bad_rows.csv");
    Decoded kept = Decoded.file(sandbox, sandbox.path("out/bad_rows.csv").toString());
    assertThat(kept.column("line")).containsExactlyInAnyOrder("12", "14");
    assertThat(kept.column("row")).containsExactlyInAnyOrder("\"x\"", "5,6,7");
  }

  @Test
  public void cellsAsTypedKeepARowOfBareSeparators() throws IOException {
    Settings settings = sandbox.on(Command.UCC, "a,b,c\n1,,x\n,,\n2,y,z\n");

    assertThat(sandbox.run(settings).rules()).contains("unique [b]");
    assertThat(sandbox.run(settings.with(Option.TYPES, Types.TEXT)).rules())
        .containsExactly("unique [a]", "unique [c]");
  }
}
