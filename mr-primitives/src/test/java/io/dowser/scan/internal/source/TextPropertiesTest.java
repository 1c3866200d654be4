package io.dowser.scan.internal.source;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.InputException;
import io.dowser.table.internal.csv.TextOptions;
import io.dowser.table.internal.csv.TextOptions.Style;
import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** Properties of the text reader, over every split offset and over seeded random files. */
public class TextPropertiesTest {
  private static final String DECOY = "\n7,8,9".repeat(14);
  private static final String TRICKY =
      "\uFEFFa,b,c\r\n1,\"x"
          + DECOY
          + "\",é\r\n\r\n\"\"\"\",\",\r\n\",😀\r2,5\" nail,\n,,\n\"\",\"\n\n\", z";
  private static final List<String> PIECES =
      List.of(
          "a", "7", " ", ",", ";", "|", "\t", "\"", "'", "\\", "\n", "\r\n", "\r", "é", "😀", "N");

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Test
  public void everySplitOffsetGivesTheSameRowsOnTheSameLines() throws IOException {
    byte[] content = TRICKY.getBytes(UTF_8);
    int wrongGuesses = 0;
    for (int cut = "...a,b,c\r\n".length() + 1; cut < content.length; cut++) {
      ReadText read = new ReadText(place(), content, ReadText.GUESS, cut);

      assertThat(read.rows)
          .as("cut at %d", cut)
          .containsExactly(
              List.of("1", "x" + DECOY, "é"),
              List.of("\"", ",\r\n", "😀"),
              List.of("2", "5\" nail", ""),
              List.of("", "\n\n", " z"));
      assertThat(read.lines).as("cut at %d", cut).containsExactly(2L, 18L, 20L, 22L);
      wrongGuesses += read.wrongGuesses;
    }
    assertThat(wrongGuesses).as("the decoy must mislead some readers").isPositive();
  }

  @Test
  public void whatIsWrittenInAnyDialectIsReadBack() throws IOException {
    for (int seed = 0; seed < 600; seed++) {
      Random random = new Random(seed);
      char delimiter = ",;\t|".charAt(random.nextInt(4));
      boolean told = random.nextBoolean();
      char quote = told && random.nextBoolean() ? '\'' : '"';
      boolean escapes = told && random.nextBoolean();
      Charset charset =
          pick(random, List.of(UTF_8, UTF_8, UTF_16LE, UTF_16BE, Charset.forName("UTF-32BE")));
      List<List<String>> table = table(random);
      StringBuilder text =
          new StringBuilder(charset.equals(UTF_8) && random.nextBoolean() ? "" : "\uFEFF");
      for (List<String> row : table) {
        text.append(
                row.stream()
                    .map(cell -> spell(cell, delimiter, quote, escapes, random))
                    .collect(Collectors.joining(String.valueOf(delimiter))))
            .append(pick(random, List.of("\n", "\r\n", "\r")));
      }
      byte[] content = text.toString().getBytes(charset);
      TextOptions options =
          told
              ? new TextOptions(
                  Style.CSV,
                  (int) delimiter,
                  (int) quote,
                  (int) (escapes ? '\\' : quote),
                  null,
                  0,
                  false,
                  0,
                  false,
                  false,
                  false,
                  false)
              : ReadText.GUESS;
      long[] cuts =
          LongStream.range(3, charset.equals(UTF_8) ? content.length / 13 : 0)
              .map(i -> 13 * i)
              .toArray();

      ReadText read = new ReadText(place(), content, options, cuts);

      assertThat(read.file.names()).as("seed %d", seed).isEqualTo(table.get(0));
      assertThat(read.rows).as("seed %d", seed).isEqualTo(table.subList(1, table.size()));
    }
  }

  @Test
  public void aMutatedFileGivesWholeRowsOrAClearError() throws IOException {
    byte[] damage = "\",;\n\r\\\0\t|\1 ".getBytes(UTF_8);
    int refused = 0;
    for (int seed = 0; seed < 2000; seed++) {
      Random random = new Random(seed);
      String text =
          pick(random, List.of(TRICKY, "Title\n\na;b;\n1;2;\n3;4;\n", "1|a|\n2|b|\n", "a\n"));
      byte[] content = text.getBytes(seed % 5 == 0 ? UTF_16LE : UTF_8);
      for (int change = random.nextInt(4); change >= 0; change--) {
        content[random.nextInt(content.length)] =
            random.nextBoolean() ? damage[random.nextInt(damage.length)] : (byte) random.nextInt();
      }
      TextOptions options =
          new TextOptions(
              null,
              null,
              null,
              null,
              null,
              null,
              seed % 7 == 0,
              0,
              false,
              seed % 3 == 0,
              true,
              seed % 11 == 0);
      try {
        ReadText read = new ReadText(place(), content, options);
        assertThat(read.rows).as("seed %d", seed).allMatch(row -> row.size() == read.file.fields());
      } catch (InputException e) {
        assertThat(e.getMessage()).as("seed %d", seed).startsWith("t.csv").endsWith(".");
        refused++;
      }
    }
    assertThat(refused).isBetween(100, 1900);
  }

  /** Returns a header and rows, none of which is empty. */
  private static List<List<String>> table(Random random) {
    int columns = 2 + random.nextInt(4);
    List<List<String>> table = new ArrayList<>();
    table.add(IntStream.range(0, columns).mapToObj(column -> "c" + column).toList());
    for (int rows = 1 + random.nextInt(12); rows > 0; rows--) {
      List<String> row = new ArrayList<>();
      while (row.size() < columns) {
        row.add(
            random
                .ints(random.nextInt(5), 0, PIECES.size())
                .mapToObj(PIECES::get)
                .collect(Collectors.joining()));
      }
      row.set(random.nextInt(columns), "x");
      table.add(row);
    }
    return table;
  }

  private static String spell(
      String cell, char delimiter, char quote, boolean escapes, Random random) {
    String mark = String.valueOf(quote);
    String inner =
        escapes
            ? cell.replace("\\", "\\\\").replace(mark, "\\" + mark)
            : cell.replace(mark, mark + mark);
    boolean plain =
        cell.chars().noneMatch(c -> c == delimiter || c == quote || c == '\n' || c == '\r');
    if (escapes && !cell.contains("\r") && random.nextBoolean()) {
      return inner.replace("\n", "\\\n").replace("" + delimiter, "\\" + delimiter);
    }
    return plain && random.nextBoolean() ? inner : mark + inner + mark;
  }

  private static <T> T pick(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private File place() {
    return new File(folder.getRoot(), "t.csv");
  }
}
