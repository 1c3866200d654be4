package io.dowser.algorithms.internal.input;

import static io.dowser.testing.Gzip.gzip;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.testing.Sandbox;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;

/** When text that is not UTF-8 is read as windows-1252, and when it is refused. */
public class CodePageTest {
  private static final Charset WESTERN = Charset.forName("windows-1252");

  /** More than the start of a file, from which guesses are made. */
  private static final String FILLER = "Anna,Bern\n".repeat(8000);

  @Rule public final Sandbox sandbox = new Sandbox();

  @Before
  public void split() {
    sandbox.conf().setLong(Ranges.LARGEST, 30_000);
  }

  @Test
  public void whatExcelSavesIsRead() throws IOException {
    String text = "Übersicht\n\nGröße;Ort\n1;Köln\n2;São João\n3;5 €\n4;l’été à Paris\n5;“ääni”\n";
    Decoded table = Decoded.file(sandbox, sandbox.write("t.csv", text.getBytes(WESTERN)));
    assertThat(table.column("Größe")).containsExactly("1", "2", "3", "4", "5");
    assertThat(table.column("Ort"))
        .containsExactly("Köln", "São João", "5 €", "l’été à Paris", "“ääni”");
    assertThat(table.notices()).contains("t.csv: not UTF-8", "--encoding windows-1252");
    assertThat(table.stages()).containsOnlyOnce("parse");
  }

  @Test
  public void eachFileHasItsOwnCharacterSetHoweverLateItShows() throws IOException {
    String text = "name,city\n" + FILLER + "Zoë,Köln\n" + FILLER;
    sandbox.write("t/1.csv", text.getBytes(WESTERN));
    sandbox.write("t/2.csv", text.getBytes(UTF_8));
    sandbox.write("t/3.csv.gz", gzip(text.getBytes(WESTERN)));
    for (String badRows : List.of("fail", "skip")) {
      Decoded table = Decoded.file(sandbox, sandbox.path("t").toString(), "--bad-rows", badRows);
      assertThat(table.rows()).hasSize(3 * 16_001);
      assertThat(table.sorted("city")).containsExactly("Bern", "Köln");
      assertThat(table.notices()).contains("1.csv and 1 more file: not UTF-8");
    }
  }

  @Test
  public void brokenUtf8IsRefusedOrSkippedWhicheverComesFirst() throws IOException {
    String sound = new String("Zoë,Köln\n".getBytes(UTF_8), ISO_8859_1);
    for (String rows :
        List.of(sound + "René,x\n", FILLER + sound + "René,x\n", "René,x\n" + FILLER + sound)) {
      String file = sandbox.write("t.csv", ("name,city\n" + rows).getBytes(ISO_8859_1));
      assertThat(Decoded.refusal(sandbox, file)).contains("not valid UTF-8", "--encoding");
      Decoded table = Decoded.file(sandbox, file, "--bad-rows", "skip");
      assertThat(table.sorted("city")).contains("Köln").doesNotContain("x");
      assertThat(table.notices()).contains("Skipped 1 bad row").doesNotContain("1252");
    }
  }

  @Test
  public void otherScriptsAreRefused() throws IOException {
    for (String sample :
        List.of(
            "Shift_JIS:山田,東京",
            "Shift_JIS:タナカ,x",
            "GBK:王,男",
            "Big5:陳大文,台北",
            "EUC-KR:김,서울",
            "windows-1251:Иван,Москва",
            "KOI8-R:Иван,x",
            "windows-1253:Νίκος,x")) {
      String[] parts = sample.split(":", 2);
      byte[] content = ("name,city\n" + parts[1] + "\n").getBytes(Charset.forName(parts[0]));
      assertThat(Decoded.refusal(sandbox, sandbox.write("t.csv", content)))
          .as(sample)
          .contains("line 2", "not valid UTF-8");
    }
  }

  @Test
  public void aNamedCharacterSetOrAMarkTurnsTheGuessOff() throws IOException {
    String file = sandbox.write("t.csv", "a,b\nZoë,1\n".getBytes(WESTERN));
    assertThat(Decoded.refusal(sandbox, file, "--encoding", "UTF-8")).contains("not valid UTF-8");
    assertThat(Decoded.file(sandbox, file, "--encoding", "cp1252").notices()).isEmpty();
    String marked = sandbox.write("m.csv", "ï»¿a,b\nZoë,1\n".getBytes(WESTERN));
    assertThat(Decoded.refusal(sandbox, marked)).contains("not valid UTF-8");
  }
}
