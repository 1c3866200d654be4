package io.dowser.scan.internal.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dowser.InputException;
import java.io.File;
import java.io.IOException;
import java.util.List;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** The tables that query tools and R print, and the data that only looks like them. */
public class FramesTest {
  private static final List<List<String>> ROWS =
      List.of(List.of("1", "Zoë Li", "7"), List.of("22", "", "8"), List.of("3", "Bo", ""));

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Test
  public void sqlcmd() throws IOException {
    assertFramed(
        "id,name,n\r\n--,----,-\r\n1,Zoë Li,7\r\n22,,8\r\n3,Bo,\r\n\r\n(3 rows affected)\r\n");
    assertFramed(
        """
        Changed database context to 'shop'.
        id;name;n
        --;----;-
        1;Zoë Li;7
        22;;8
        id;name;n
        --;----;-
        3;Bo;

        (3 Zeilen betroffen)

        Completion time: 2024-03-01T10:00:00
        """);
    assertFramed(
        """
        id  name    n\s
        --- ------- --
          1 Zoë Li   7
         22          8
          3 Bo       \s

        (3 row(s) affected)
        """);
  }

  @Test
  public void sqlcmdWithPaddingAndCommas() throws IOException {
    ReadText read = read("id   ,name \n-----,-----\n    1,Al   \n\n(1 rows affected)\n");
    assertThat(read.file.names()).containsExactly("id", "name");
    assertThat(read.rows).containsExactly(List.of("    1", "Al   "));
  }

  @Test
  public void sqlcmdWithNoPaddingAndItsUsualSeparator() throws IOException {
    assertThat(read("code city\n---- ----\nK1 R\nK2 Hull\n\n(2 rows affected)\n").rows)
        .containsExactly(List.of("K1", "R"), List.of("K2", "Hull"));
  }

  @Test
  public void psql() throws IOException {
    String table =
        """
         id |  name  | n
        ----+--------+---
          1 | Zoë Li | 7
         22 |        | 8
          3 | Bo     |
        """;
    assertFramed(table);
    assertFramed("     People, by id\n" + table + "(3 rows)\n\nTime: 0.4 ms\n");
    assertFramed(table.replace('|', '│').replace('-', '─').replace('+', '┼') + "(3 rows)\n\n");
    assertFramed(table.replace('|', '║').replace('-', '═').replace('+', '╬'));
    assertThat(read(" a  | b\n----+----\n A+ | B+\n").rows).containsExactly(List.of("A+", "B+"));
    assertFramed("id|name|n\n1|Zoë Li|7\n22||8\n3|Bo|\n(3 rows)\n");
    assertThat(read(" a\n------\n x, y\n \n \"z\n(3 rows)\n\n").rows)
        .containsExactly(List.of("x, y"), List.of(""), List.of("\"z"));
  }

  @Test
  public void boxes() throws IOException {
    String border = "+----+--------+---+\n";
    String heading = border + "| id | name   | n |\n" + border;
    String first = "|  1 | Zoë Li | 7 |\n| 22 |        | 8 |\n";
    String last = "|  3 | Bo     |   |\n";
    assertFramed(heading + first + last + border + "3 rows in set, 1 warning (0.00 sec)\n");
    assertFramed(heading + first + heading + last + border + "3 rows selected (0.1 seconds)\n");
    assertFramed(heading + first + last + border + "only showing top 3 rows\n\n");
    assertFramed(heading + first + last + border);
    assertFramed("| id | name | n |\n|---:|:-----|---|\n" + first + last);
  }

  @Test
  public void sqlPlusWithPagesAndTabs() throws IOException {
    String heading = "\n\tid name\t\t n\n---------- ---------- ----\n";
    assertFramed(
        "SQL> select * from people;\n"
            + heading
            + "\t 1 Zoë Li\t 7\n\t22\t\t 8\n"
            + heading
            + "\t 3 Bo\n\n3 rows selected.\n\nSQL> spool off\n");
  }

  @Test
  public void whatOnlyLooksLikeAFrameStays() throws IOException {
    assertThat(read("id,name\n-,-\n1,x\n").rows).hasSize(2);
    assertThat(read("code,name\n--,--\n1,x\n").notices()).contains("line 2", "only dashes");
    assertThat(read("id,body\n1,\"See:\n| a |\n|---|\n| 1 |\n\"\n2,x\n").rows).hasSize(2);
    assertThat(read("a,b\n-,-\n1,x\n").rows).hasSize(2);
    assertThat(read("code,name\n---,---\n1,---\n").rows).hasSize(2);
    assertThat(read("id,name\n\"--\",\"----\"\n1,x\n").rows).hasSize(2);
    assertThat(read("id,name\n--,----\n1,x\n--,----\nid,name\n").rows).hasSize(3);
    assertThat(read("note\n-\nx\n").rows).hasSize(2);
    assertThat(read("note\nx\n------\ny\n").rows).hasSize(3);
    assertThat(read("note\n(1 row)\nx\n").rows).hasSize(2);
    assertThat(read("note,n\nx,1\n(1 row),2\n").rows).hasSize(2);
    assertThat(read("Scores\n------\nname,n\nx,1\ny,2\n").file.names())
        .containsExactly("name", "n");
    assertThat(read("+-+-+\n|a|b|\n+-+-+\n|-|-|\n|a|b|\n+-+-+\n").rows)
        .containsExactly(List.of("-", "-"), List.of("a", "b"));
  }

  @Test
  public void whatDoesNotFitItsFrameIsRefused() {
    assertRefused(" a | b\n---+---\n x | y | z\n", "line 3", "3 fields", "as CSV");
    assertRefused(" a | b\n---+---\n 1 | x+\n   | y\n", "line 3", "goes on in the next line");
    assertRefused(" a | b\n---+---\n x+| 1\n y |\n", "line 3", "goes on in the next line");
    assertRefused("*".repeat(27) + " 1. row " + "*".repeat(27) + "\na: 1\n", "a line for each");
    assertRefused("+---+\n| a |\n+---+\n| x\ny |\n+---+\n", "line 4", "not a row of the box");
    assertRefused("a   b\n--- ---\nlonger\n", "line 3", "does not line up");
    assertRefused("a     b\n----- -----\n東京  x\n", "line 3", "width is not known");
    assertRefused("A   B\n--- ---\nC\n-------\n1   2\n3\n", "several lines");
    assertRefused("a,b\n1,2\n(1 row)\na,b\n3,4\n(1 row)\n", "line 3");
    assertRefused("-[ RECORD 1 ]\na | 1\nb | 2\n", "a line for each field");
  }

  @Test
  public void theRowsOfRBeginWithAName() throws IOException {
    for (String table :
        List.of(
            "\"a\"\t\"b\"\n\"1\"\t\"x\"\t5\n\"2\"\t\"y\"\t6\n",
            "\"a\" \"b\"\n\"1\" \"x\" 5\n\"2\" \"y\" 6\n",
            "a\tb\n1\tx\t5\n2\ty\t6\n",
            "a,b\n1,x,5\n2,y,6\n")) {
      ReadText read = read(table);
      assertThat(read.file.names()).as(table).containsExactly("", "a", "b");
      assertThat(read.rows).containsExactly(List.of("1", "x", "5"), List.of("2", "y", "6"));
      assertThat(read.notices()).contains("row names", "--no-frame");
    }
    assertThat(read("\"a\"\n\"1\"\t5\n").rows).containsExactly(List.of("1", "5"));
    assertRefused("item,price\npen,1,200\nink,2,500\n", "line 2", "3 fields");
    assertRefused("id,name\n1,Li, Zoë\n2,Ng, Bo\n", "line 2", "3 fields");
    assertRefused("a\tb\n1\tx\t5\n1\ty\t6\n", "line 2", "3 fields", "tab");
    assertRefused("a\tb\n1\tx\t5\n2\ty\n", "line 2", "3 fields", "tab");
  }

  @Test
  public void aSeparatorOfTheHeaderIsNamedAndNeverGivenUp() {
    assertRefused("a\tb\tc\n1\t2\n3\t4\n5\n", "line 2", "3 columns", "tab", "--pad-short-rows");
    assertRefused("a;b\n1;2\nx\ny\nz\nw\n", "line 3", "';'");
    assertRefused("a|b\n1\n2\n", "line 2", "'|'");
  }

  /** Wherever the file is cut, it has the same rows. */
  private void assertFramed(String text) throws IOException {
    byte[] content = text.getBytes(UTF_8);
    ReadText whole = read(text);
    assertThat(whole.file.names()).as(text).containsExactly("id", "name", "n");
    assertThat(whole.rows).as(text).isEqualTo(ROWS);
    for (long cut = whole.file.layout().getDataStart() + 1; cut < content.length; cut++) {
      ReadText read = new ReadText(place(), content, ReadText.GUESS, cut);
      assertThat(read.rows).as("%s cut at %d", text, cut).isEqualTo(ROWS);
      assertThat(read.lines).isEqualTo(whole.lines);
    }
  }

  private void assertRefused(String text, String... words) {
    assertThatThrownBy(() -> read(text), text)
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(words);
  }

  private ReadText read(String text) throws IOException {
    return new ReadText(place(), text.getBytes(UTF_8), ReadText.GUESS);
  }

  private File place() {
    return new File(folder.getRoot(), "t.csv");
  }
}
