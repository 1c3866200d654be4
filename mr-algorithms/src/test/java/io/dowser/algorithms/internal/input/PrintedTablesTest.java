package io.dowser.algorithms.internal.input;

import static io.dowser.testing.Gzip.gzip;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.testing.Sandbox;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.junit.Rule;
import org.junit.Test;

/** Frames, trailers and short rows in whole runs, over splits, compressed files and folders. */
public class PrintedTablesTest {
  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void eachFileOfAFolderLosesItsFrameAndNoRow() throws IOException {
    sandbox.conf().setLong(Ranges.LARGEST, 30_000);
    String psql = " a | b\n---+---\n" + " 1 | x\n".repeat(40_000) + "   |\n(40001 rows)\n\n";
    sandbox.write("t/1.txt", psql);
    sandbox.write("t/2.txt.gz", gzip(psql.getBytes(UTF_8)));
    sandbox.write("t/3.csv", "b,a\n--,--\ny,2\n\n(1 rows affected)\n");
    sandbox.write("t/4.csv", "b,a\n--,--\n\n(0 rows affected)\n");
    Decoded table = Decoded.file(sandbox, sandbox.path("t").toString());
    assertThat(table.rows()).hasSize(80_003).endsWith(Arrays.asList(null, null), List.of("2", "y"));
    assertThat(table.sorted("a")).containsExactly("1", "2");
    assertThat(table.notices())
        .contains("1.txt and 1 more file: read as a table that a query tool drew")
        .contains("the dashes on line 2", "line 40004: \"(40001 rows)\"", "3 more files");
  }

  @Test
  public void theGuessesCanBeTurnedOff() throws IOException {
    assertThat(Decoded.csv(sandbox, "a,b\n--,--\n1,2\n", "--no-frame", "true").column("a"))
        .containsExactly("--", "1");
    assertThat(Decoded.csv(sandbox, "a\nx\n(1 row)\n", "--no-frame", "true").column("a"))
        .containsExactly("x", "(1 row)");
    String named = sandbox.write("r.tsv", "a\tb\n1\tx\t5\n2\ty\t6\n");
    assertThat(Decoded.file(sandbox, named).table().names()).containsExactly("column_1", "a", "b");
    assertThat(Decoded.refusal(sandbox, named, "--no-frame", "true")).contains("line 2", "tab");
  }

  @Test
  public void theRowCountIsHeldAgainstTheRows() throws IOException {
    String broken = sandbox.write("t.txt", " a | b\n---+---\n 1 | x\n   | y\n(1 row)\n");
    assertThat(Decoded.refusal(sandbox, broken)).contains("line 5", "(1 row)", "has 2 rows");
    assertThat(Decoded.csv(sandbox, "a|b|c\n1|2|3\n||\n(2 rows)\n").column("a"))
        .containsExactly("1", null);

    Decoded notes = Decoded.csv(sandbox, "note\nx\n(7 rows)\n");
    assertThat(notes.column("note")).containsExactly("x", "(7 rows)");
    assertThat(notes.notices()).contains("line 3 is read as data");
    assertThat(Decoded.csv(sandbox, "a\n--\nx\n\n\n(2 rows affected)\n\n").column("a"))
        .containsExactly("x", null);
  }

  @Test
  public void otherTrailersStayAndAreTold() throws IOException {
    String table = "a,b,c\n1,x,p\n2,y,q\n";
    for (String trailer : List.of("Made on 1 March,,\n", "TRAILER,2,\n", "Draft,,\nPage 1,,\n")) {
      Decoded read = Decoded.csv(sandbox, table + trailer);
      assertThat(read.column("a").get(2)).isEqualTo(trailer.substring(0, trailer.indexOf(',')));
      assertThat(read.notices()).contains("line 4 is read as data");
    }
    assertThat(Decoded.csv(sandbox, "a,b,c\nAl,,\nBo,y,q\nCy,,\n").notices()).isEmpty();
  }

  @Test
  public void shortRowsAreFilledOnlyOnRequest() throws IOException {
    sandbox.conf().setLong(Ranges.LARGEST, 50);
    String file = sandbox.write("t.tsv", "a\tb\tc\n1\t2\t3\n" + "4\t5\n6\n".repeat(30));
    assertThat(Decoded.refusal(sandbox, file)).contains("line 3", "tab", "--pad-short-rows");
    Decoded table = Decoded.file(sandbox, file, "--pad-short-rows", "true");
    assertThat(table.rows())
        .hasSize(61)
        .endsWith(Arrays.asList("4", "5", null), Arrays.asList("6", null, null));
    assertThat(table.notices()).contains("60 short rows", "line 3");

    String longer = sandbox.write("long.csv", "a,b\n1\n2,3,4\n");
    assertThat(Decoded.refusal(sandbox, longer, "--pad-short-rows", "true")).contains("line 3");
    assertThat(
            Decoded.csv(
                    sandbox,
                    "1;2\n3\n4\n5;6;7\n",
                    "--no-header",
                    "true",
                    "--pad-short-rows",
                    "true")
                .column("column_3"))
        .containsExactly(null, null, null, "7");
  }
}
