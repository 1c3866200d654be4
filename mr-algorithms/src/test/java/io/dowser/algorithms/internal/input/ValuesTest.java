package io.dowser.algorithms.internal.input;

import static io.dowser.avro.ColumnType.DATE;
import static io.dowser.avro.ColumnType.NUMBER;
import static io.dowser.avro.ColumnType.TEXT;
import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.algorithms.Command;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.kernel.Nulls;
import io.dowser.testing.Sandbox;
import java.io.IOException;
import java.util.List;
import org.junit.Rule;
import org.junit.Test;

/** How cells become values: types, equality, order and nulls. */
public class ValuesTest {
  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void numbersCompareExactlyHoweverTheyAreSpelled() throws IOException {
    Decoded table =
        Decoded.csv(
            sandbox,
            """
            one,big,mixed
            1,9007199254740993,10
            1.0,9007199254740992,-2.5
            1e0,0.1,9
            +1.,0.10000000000000001,-0
            10E-1,1e400,-10
            """);

    assertThat(table.types()).containsOnly(NUMBER);
    assertThat(table.sorted("one")).containsExactly("1");
    assertThat(table.sorted("big"))
        .containsExactly(
            "0.1", "0.10000000000000001", "9007199254740992", "9007199254740993", "1e400");
    assertThat(table.sorted("mixed")).containsExactly("-10", "-2.5", "0", "9", "10");
  }

  @Test
  public void aCellThatIsNoDateIsExplainedIfItHasAZoneOrIsASerialNumber() throws IOException {
    String file = sandbox.write("t.csv", "paid,sent\n44986,2023-03-01 09:15 PST\n");

    assertThat(Decoded.refusal(sandbox, file, "--column-type", "paid=date"))
        .contains("Excel's serial number for the date 2023-03-01");
    assertThat(Decoded.refusal(sandbox, file, "--column-type", "sent=date"))
        .contains("PST is a time zone");
    assertThat(Decoded.refusal(sandbox, file, "--column-type", "sent=number"))
        .doesNotContain("time zone");
  }

  @Test
  public void textComparesByCodePointAndCaseCounts() throws IOException {
    Decoded table = Decoded.csv(sandbox, "word\n😀\na\nＡ\nB\nA\n");

    assertThat(table.sorted("word")).containsExactly("A", "B", "a", "Ａ", "😀");
  }

  @Test
  public void theTypeComesFromAllCells() throws IOException {
    sandbox.conf().setLong(Ranges.LARGEST, 1000);

    Decoded table =
        Decoded.csv(
            sandbox,
            "late,zip,day,compact,phone\n"
                + "1,10,2024-01-31,20090821,232-7667\n".repeat(300)
                + "x,0457,2024-01-31T01:00+01:00,20090822,154-4816\n");

    assertThat(table.types()).containsExactly(TEXT, TEXT, DATE, NUMBER, TEXT);
    assertThat(table.sorted("zip")).containsExactly("0457", "10");
    assertThat(table.sorted("day")).containsExactly("2024-01-31");
  }

  @Test
  public void spacesAndComposedAccentsDoNotCountAndANoticeSaysWhere() throws IOException {
    Decoded table = Decoded.csv(sandbox, "spaced,accent,same\n a\t,é, x\n\"a \",e\u0301, x\n");

    assertThat(table.rows()).containsOnly(List.of("a", "é", "x"));
    assertThat(table.notices()).contains("\"spaced\", \"accent\",").doesNotContain("\"same\"");
  }

  @Test
  public void tokensForMissingValuesAreNullOnlyAmongNumbersOrDates() throws IOException {
    StringBuilder csv = new StringBuilder("number,day,country\n1,2024-01-01,DE\n\"\",,FR\n");
    for (String token : "NA n/a #N/A null NaN NONE \\N ?".split(" ", -1)) {
      csv.append(String.join(",", token, token, token)).append('\n');
    }

    Decoded table = Decoded.csv(sandbox, csv.toString());

    assertThat(table.types()).containsExactly(NUMBER, DATE, TEXT);
    assertThat(table.table().description().getColumns())
        .extracting(column -> column.getNulls())
        .containsExactly(9L, 9L, 0L);
    assertThat(table.notices()).contains("read as null in \"number\", \"day\",");
  }

  @Test
  public void aDeclaredTokenIsNullEverywhere() throws IOException {
    Decoded table = Decoded.csv(sandbox, "a,b\n-,x\n1,-\n", "--null-value", "-");

    assertThat(table.types()).containsExactly(NUMBER, TEXT);
    assertThat(table.column("a")).containsExactly(null, "1");
    assertThat(table.column("b")).containsExactly("x", null);
  }

  @Test
  public void typesTextComparesCellsAsTyped() throws IOException {
    Decoded table =
        Decoded.csv(sandbox, "a,b\n1,é\n1.0,e\u0301\n 1,\nNA,\" \"\n", "--types", "text");

    assertThat(table.column("a")).containsExactly("1", "1.0", " 1", "NA");
    assertThat(table.column("b")).containsExactly("é", "e\u0301", null, " ");
    assertThat(table.notices()).isEmpty();
  }

  @Test
  public void aDeclaredTypeReplacesTheInferredOne() throws IOException {
    Decoded table =
        Decoded.csv(
            sandbox,
            "zip,version,day\n0457,1.10,2 of 01 2024\n457,1.1,1 of 02 2024\n",
            "--column-type",
            "zip=number",
            "--column-type",
            "version=text",
            "--column-type",
            "day=date:d 'of' MM yyyy");

    assertThat(table.sorted("zip")).containsExactly("457");
    assertThat(table.sorted("version")).containsExactly("1.1", "1.10");
    assertThat(table.sorted("day")).containsExactly("2024-01-02", "2024-02-01");
  }

  @Test
  public void oneEncodedTableServesBothNullRules() throws IOException {
    Settings keys = Settings.of(Command.UCC, sandbox.encode("a,b\n,1\n,1\n1,2\n"));

    assertThat(sandbox.run(keys).rules()).isEmpty();
    assertThat(sandbox.run(keys.with(Option.NULLS, Nulls.DISTINCT)).rules())
        .containsExactly("unique [a]");
  }
}
