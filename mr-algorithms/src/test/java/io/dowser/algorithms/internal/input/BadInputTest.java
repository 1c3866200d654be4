package io.dowser.algorithms.internal.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.testing.Sandbox;
import java.io.IOException;
import org.junit.Rule;
import org.junit.Test;

/** Each refusal names the file, the line and the remedy. */
public class BadInputTest {
  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void missingFile() {
    assertThat(Decoded.refusal(sandbox, sandbox.path("gone.csv").toString()))
        .contains("gone.csv does not exist", "Check the path");
  }

  @Test
  public void emptyFile() throws IOException {
    assertThat(refusal("")).contains("bad.csv is empty", "Give a file");
    assertThat(refusal("\n\r\n")).contains("bad.csv is empty");
  }

  @Test
  public void noDataRow() throws IOException {
    assertThat(refusal("a,b")).contains("bad.csv has no data row", "at least one row");
    assertThat(refusal("a,b\n\n\n")).contains("no data row");
  }

  @Test
  public void wrongNumberOfFields() throws IOException {
    assertThat(refusal("a,b\n\"1\n1\",2\n3\n")).contains("bad.csv, line 4", "1 field ", "Add the");
    assertThat(refusal("a,b\n1,2\n3,4,5\n")).contains("bad.csv, line 3", "3 fields", "Put quotes");
  }

  @Test
  public void theFirstFaultIsReportedWithItsLineInTheWholeFile() throws IOException {
    sandbox.conf().setLong(Ranges.LARGEST, 300);
    String rows = "1,2\r\n".repeat(500);

    assertThat(refusal("a,b\n" + rows + "3\n" + rows + "4\n")).contains("bad.csv, line 502:");
  }

  @Test
  public void unclosedQuote() throws IOException {
    assertThat(refusal("a,b\n1,2\n3,\"4\n5,6\n"))
        .contains("bad.csv, line 3", "not closed", "Close");
    assertThat(refusal("a,b\n1,\"2\n3,\"4\"\n")).contains("bad.csv, line 2", "not closed");
    assertThat(refusal("\"a,b\n1,2\n")).contains("bad.csv, line 1", "not closed");
  }

  @Test
  public void bytesThatAreNotText() throws IOException {
    assertThat(refusal("a,b\n1,x\n2,caf\u0081\n")).contains("bad.csv, line 3", "not valid UTF-8");
    assertThat(refusal("a,\u0081\n1,2\n")).contains("bad.csv, line 1", "not valid UTF-8");
  }

  @Test
  public void unknownColumn() throws IOException {
    String csv = "city,zip\nx,1\n";

    assertThat(refusal(csv, "--columns", "cty")).contains("--columns", "Did you mean \"city\"?");
    assertThat(refusal(csv, "--exclude", "street")).contains("The columns are \"city\", \"zip\"");
    assertThat(refusal(csv, "--column-type", "zap=text")).contains("no column \"zap\"");
  }

  @Test
  public void wrongValueOfAnOption() throws IOException {
    assertThat(refusal("a\n1\n", "--column-type", "a=float")).contains("a=float", "COLUMN=TYPE");
    assertThat(refusal("a\n1\n", "--types", "none")).contains("--types", "auto or text");
  }

  @Test
  public void cellThatDoesNotFitItsDeclaredType() throws IOException {
    assertThat(refusal("a\n2024-02-29\n2023-02-29\n", "--column-type", "a=date"))
        .contains("bad.csv, line 3", "\"2023-02-29\"", "--column-type");
  }

  private String refusal(String latin1, String... options) throws IOException {
    return Decoded.refusal(sandbox, sandbox.write("bad.csv", latin1.getBytes(ISO_8859_1)), options);
  }
}
