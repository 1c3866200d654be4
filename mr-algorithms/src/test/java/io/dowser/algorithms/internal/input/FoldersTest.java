package io.dowser.algorithms.internal.input;

import static io.dowser.avro.ColumnType.NUMBER;
import static io.dowser.avro.ColumnType.TEXT;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.testing.Sandbox;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.zip.DeflaterOutputStream;
import org.junit.Rule;
import org.junit.Test;

/** Tables of many files, odd paths, and standard input. */
public class FoldersTest {
  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void partsAreMatchedByNameAndWhatIsNoDataIsPassedOver() throws IOException {
    sandbox.write("t/part-0", "");
    sandbox.write("t/part-1", "a,b\n1,x\n");
    sandbox.write("t/part-2", "a,b\n");
    sandbox.write("t/part-3", "b;a\r\ny;2");
    sandbox.write("t/_SUCCESS", "no table");
    sandbox.write("t/_temporary/part-9", "a,b\n9,z\n");

    Decoded table = Decoded.file(sandbox, path("t"));

    assertThat(table.rows()).containsExactly(List.of("1", "x"), List.of("2", "y"));
    assertThat(Decoded.file(sandbox, path("t/*")).rows()).isEqualTo(table.rows());
  }

  @Test
  public void aHiveTableHasItsPartitionsAsColumns() throws IOException {
    ByteArrayOutputStream deflated = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(deflated)) {
      out.write("2\1\\N\n".getBytes(UTF_8));
    }
    sandbox.write("run=1/t/year=2023/city=a%2Fb+c/000000_0", "1\1x\n");
    sandbox.write(
        "run=1/t/year=2024/city=__HIVE_DEFAULT_PARTITION__/000000_0.deflate",
        deflated.toByteArray());

    Decoded table = Decoded.file(sandbox, path("run=1/t"));

    assertThat(table.table().names()).containsExactly("column_1", "column_2", "year", "city");
    assertThat(table.types()).containsExactly(NUMBER, TEXT, NUMBER, TEXT);
    assertThat(table.rows())
        .containsExactly(
            List.of("1", "x", "2023", "a/b+c"), Arrays.asList("2", null, "2024", null));
    assertThat(Decoded.file(sandbox, path("run=1/t/year=*3"), "--columns", "year").rows())
        .containsExactly(List.of("2023"));
  }

  @Test
  public void filesThatMakeNoTableAreRefusedByName() throws IOException {
    sandbox.write("t/1.csv", "a,b\n1,2\n");
    sandbox.write("t/2.csv", "a,c\n1,2\n");
    sandbox.write("p/k=1/1.csv", "a\n1\n");
    sandbox.write("p/2.csv", "a\n1\n");
    sandbox.write("delta/_delta_log/0.json", "{}");

    assertThat(Decoded.refusal(sandbox, path("t"))).contains("1.csv and ", "2.csv", "column \"b\"");
    assertThat(Decoded.refusal(sandbox, path("p"))).contains("1.csv", "2.csv", "key=value");
    assertThat(Decoded.refusal(sandbox, path("t/*.tsv"))).contains("matches no file");
    assertThat(Decoded.refusal(sandbox, path("delta"))).contains("Delta Lake");
  }

  @Test
  public void pathsAndNamesMayHoldAnyCharacter() throws IOException {
    String file =
        sandbox.write(
            "a b, [c] {d} ${user.name} 100% x:y/t[1].csv",
            "\"${x}\",\"a,\"\"b\"\"\n\1\",名,名,\n1,2,3,4,5\n");

    Decoded table = Decoded.file(sandbox, file);

    assertThat(table.table().names())
        .containsExactly("${x}", "a,\"b\"\n\1", "名", "名_2", "column_5");
    assertThat(table.rows()).containsExactly(List.of("1", "2", "3", "4", "5"));
  }

  @Test
  public void aDashIsStandardInput() throws IOException {
    InputStream original = System.in;
    try {
      System.setIn(new ByteArrayInputStream("a,b\n1,2\n".getBytes(UTF_8)));
      assertThat(Decoded.file(sandbox, "-").rows()).containsExactly(List.of("1", "2"));
      System.setIn(new ByteArrayInputStream("a,b\n1,2\n3\n".getBytes(UTF_8)));
      assertThat(Decoded.refusal(sandbox, "-")).startsWith("standard input, line 3:");
      assertThat(Decoded.refusal(sandbox, "-", "--resume", "true")).contains("only once");
    } finally {
      System.setIn(original);
    }
  }

  private String path(String name) {
    return sandbox.path(name).toString();
  }
}
