package io.dowser.scan.internal.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dowser.InputException;
import io.dowser.table.internal.csv.CsvScanner;
import io.dowser.table.internal.csv.TextOptions;
import io.dowser.table.internal.csv.TextSniffer;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** What is guessed of untidy text, and what is left alone. */
public class TextReadingTest {
  private static final String CLEAN = "id,name,score\n1,Zoë,7\n2,Bo,8\n";

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Test
  public void untidyFilesReadAsTheirCleanTwinAndSayWhatWasGuessed() throws IOException {
    assertTwin(CLEAN, "");
    assertTwin("\uFEFFid,name,score\r\n1,Zoë,7\r2,Bo,8\n\u001A", "");
    assertTwin("\n\nid,name,score\n \n1,Zoë,7\n,,\n2,Bo,8\n,,\n,,", "");
    assertTwin("id,name,score\n1, \"Zoë\" ,7\n2,\t\"Bo\",8", "");
    assertTwin(CLEAN.replace(',', ';'), "--delimiter ';'");
    assertTwin(CLEAN.replace(',', '\t'), "--delimiter tab");
    assertTwin(CLEAN.replace(',', '|'), "--delimiter '|'");
    assertTwin("\uFEFFsep=:\r\n" + CLEAN.replace(',', ':'), "--delimiter ':'");
    assertTwin("Scores\n" + CLEAN, "--skip-rows 1");
    assertTwin("\"Scores\" by name\n# in May, 2024, 3rd, final\n\n" + CLEAN, "--skip-rows 3");
    assertTwin("Scores;;\n;;\n" + CLEAN.replace(',', ';'), "--skip-rows 2");
    assertTwin(CLEAN.replace("\n", ",\n"), "end with a separator");
    assertTwin("id,name,score\n1,Zoë,7,\n2,Bo,8,\n", "end with a separator");
    assertTwin("id,name,score,\n1,Zoë,7\n2,Bo,8\n", "end with a separator");
  }

  @Test
  public void wideCharacterSetsAreDetectedWithOrWithoutAMark() throws IOException {
    for (Charset charset : List.of(UTF_16LE, UTF_16BE)) {
      assertTwin(CLEAN.getBytes(charset), charset.name());
      assertTwin(("\uFEFF" + CLEAN).getBytes(charset), charset.name());
    }
    assertTwin(("\uFEFF" + CLEAN).getBytes(Charset.forName("UTF-32LE")), "UTF-32LE");
  }

  @Test
  public void cleanFilesThatLookOddAreLeftAlone() throws IOException {
    assertThat(read("tags\na;b\nc;d\n").rows).containsExactly(List.of("a;b"), List.of("c;d"));
    assertThat(read("path,n\n\"C:\\\",1\n\\\\host\\,2\n").rows)
        .containsExactly(List.of("C:\\", "1"), List.of("\\\\host\\", "2"));
    assertThat(read("my tags\na;b;c\nd;e;f\n").file.names()).containsExactly("my tags");
    assertThat(read("a,b\nx\0y,1\n").rows).containsExactly(List.of("x\0y", "1"));
    assertThat(read("a,,\nx,y,z\np,q,r\n").file.names()).containsExactly("a", "", "");
    assertThat(read(",a\n0,x\n1,y\n").file.names()).containsExactly("", "a");
    assertThat(read("a,b\n1,\n2,\n").file.names()).containsExactly("a", "b");
    assertThat(read("a,b\n,\n1,2\n").rows).containsExactly(List.of("", ""), List.of("1", "2"));
    assertThat(read("a,b,c\n\"\",,\n").rows).containsExactly(List.of("", "", ""));
    assertThat(read("a;b\n1,5;2\n3;4,5\n").rows)
        .containsExactly(List.of("1,5", "2"), List.of("3", "4,5"));
    assertThat(read("a\tb\tc\n\t\"x\"\t\n").rows).containsExactly(List.of("", "x", ""));
  }

  @Test
  public void otherQuotingIsUsedOnlyWhereTheUsualFails() throws IOException {
    ReadText escaped = read("a,b\n\"say \\\"hi\\\"\",x\\,y\n\\\\,\\n\n");
    ReadText unquoted = read("a\tb\n\"Al\" Smith\t1\n");

    assertThat(escaped.rows).containsExactly(List.of("say \"hi\"", "x,y"), List.of("\\", "\\n"));
    assertThat(escaped.notices()).contains("--escape '\\'");
    assertThat(unquoted.rows).containsExactly(List.of("\"Al\" Smith", "1"));
    assertThat(unquoted.notices()).contains("--quote none");
  }

  @Test
  public void hiveAndTpchTextHaveNoHeaderAndNoQuotes() throws IOException {
    assertThat(read("\"a\1\\N\1x,y\n\1\1\n").rows)
        .containsExactly(List.of("\"a", "", "x,y"), List.of("", "", ""));
    assertThat(read("1|a, b|\n2||\n").rows).containsExactly(List.of("1", "a, b"), List.of("2", ""));
  }

  @Test
  public void doubtsAreToldAndChangeNothing() throws IOException {
    assertThat(read("1,x\n2,y\n").notices()).contains("line 1", "looks like data", "--no-header");
    assertThat(read("t,v\ns,m/s\n1,2\n3,4\n").notices()).contains("line 2", "looks like units");
    assertThat(read("a b\n1 2\n").notices()).contains("one column", "--delimiter");
    assertThat(read("'a','b'\n'x','y'\n").notices()).contains("--quote");
    assertThat(read("1,x\n2,y\n").rows).hasSize(1);
  }

  @Test
  public void whatIsAmbiguousOrNoTableIsRefused() {
    assertRefused("a,b;c\n1,2;3\n", "','", "';'", "--delimiter");
    assertRefused("a,b\nx,y,z\np,q,r\n", "line 2", "3 fields");
    assertRefused("a,b,\n1,2,\n3,\n", "line 3", "1 field");
    assertRefused("a,b,\n" + "1,2,\n".repeat(300) + "3,4,5\n", "line 302");
    assertRefused("\0\0\2\3\0\0\4\5", "neither text nor");
    assertRefused("PK\3\4", "workbook");
    assertRefused("<?xml version=\"1.0\"?>\n<a/>\n", "XML");
    assertRefused("a,b\n" + ",x".repeat(CsvScanner.MOST_FIELDS), "line 2", "100,000 fields");
  }

  @Test
  public void anUnclosedQuoteAtTheTopOfAnEndlessFileIsRefused() {
    InputStream endless =
        new InputStream() {
          private int count;

          @Override
          public int read() {
            return "1,2\n".charAt(count++ & 3);
          }

          @Override
          public int read(byte[] target, int offset, int length) throws IOException {
            assertThat(count).isLessThan(2 * CsvScanner.LONGEST_RECORD);
            return super.read(target, offset, length);
          }
        };
    InputStream in =
        new SequenceInputStream(new ByteArrayInputStream("a,b\n1,\"2\n".getBytes(UTF_8)), endless);

    assertThatThrownBy(
            () ->
                TextSniffer.sniff(
                    in, new Configuration(false), new Path("t"), "t", ReadText.GUESS, null))
        .hasMessageContainingAll("line 2", "not closed within 16 MiB");
  }

  @Test
  public void skippingKeepsEachBadRowAsItWasTyped() throws IOException {
    TextOptions skip =
        new TextOptions(null, null, null, null, UTF_8, null, false, 0, false, true, true, false);
    String text = "a,b\n1,2\n\"x\"\"\"\n\"3\"!,4\n5,é\n6,7\n8,9\n\"open,1\n10,11";

    ReadText read = new ReadText(place(), text.getBytes(ISO_8859_1), skip);

    assertThat(read.skipped).containsExactly("\"x\"\"\"", "\"3\"!,4", "5,\uFFFD", "\"open,1");
    assertThat(read.lines).containsExactly(2L, 6L, 7L, 9L);
  }

  private void assertTwin(String text, String notice) throws IOException {
    assertTwin(text.getBytes(UTF_8), notice);
  }

  private void assertTwin(byte[] content, String notice) throws IOException {
    ReadText read = new ReadText(place(), content, ReadText.GUESS);
    String text = new String(content, UTF_8);
    assertThat(read.file.names()).as(text).containsExactly("id", "name", "score");
    assertThat(read.rows)
        .as(text)
        .containsExactly(List.of("1", "Zoë", "7"), List.of("2", "Bo", "8"));
    assertThat(read.file.notices()).as(text).hasSize(notice.isEmpty() ? 0 : 1);
    assertThat(read.notices()).contains(notice);
  }

  private void assertRefused(String text, String... words) {
    assertThatThrownBy(() -> read(text))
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
