package io.dowser.algorithms.internal.rule;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.re2j.PatternSyntaxException;
import io.dowser.algorithms.SqlDialect;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.Test;

/** Compares RE2/J with Java's regular expressions, which are those of Spark and Hive. */
public class PatternSqlTest {
  private static final List<String> PIECES =
      List.of(
          ("a a B k - & ] } { . . \\. \\w \\W \\s \\S \\d \\b \\B ^ $ \\A \\z \\n \\v \\012 \\Qa.\\E"
                  + " [^a] [a-k] [[:upper:]] [\\W&&] []-] ( ( (?: (?i: (?i) (?s) (?m) (?-i) (?U) ) ) )"
                  + " | | * * + ? *? {2} {0,2} {1,} {,2}")
              .split(" "));
  private static final List<String> CHARACTERS =
      List.of("a", "a", "A", "B", "b", "\u212a", "é", "1", "\n", "\r", "\u000b", ".", "&", "😀");

  private final Random random = new Random(1);

  @Test
  public void aRandomPatternMatchesTheSameTexts() {
    int matches = 0;
    for (int i = 0; i < 1500; i++) {
      String pattern = any(PIECES, 1 + random.nextInt(6));
      com.google.re2j.Pattern original;
      try {
        original = com.google.re2j.Pattern.compile(pattern);
      } catch (PatternSyntaxException malformed) {
        continue;
      }
      Pattern rewritten = Pattern.compile(new PatternSql(SqlDialect.SPARK).of(pattern));
      for (int j = 0; j < 100; j++) {
        String text = any(CHARACTERS, 1 + random.nextInt(3));
        assertThat(rewritten.matcher(text).matches())
            .as("%s as %s on %s", pattern, rewritten, text)
            .isEqualTo(original.matches(text));
        matches += original.matches(text) ? 1 : 0;
      }
    }
    assertThat(matches).isGreaterThan(500);
  }

  @Test
  public void postgresGetsNoCountAbove255() {
    assertThat(new PatternSql(SqlDialect.POSTGRES).of("(ab){300,600}c{256,}"))
        .isEqualTo("(?:ab){255,255}(?:ab){45,255}(?:ab){0,90}c{255,255}c{1,}");
  }

  private String any(List<String> choices, int count) {
    return Stream.generate(() -> choices.get(random.nextInt(choices.size())))
        .limit(count)
        .collect(Collectors.joining());
  }
}
