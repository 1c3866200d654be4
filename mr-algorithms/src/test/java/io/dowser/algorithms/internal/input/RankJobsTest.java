package io.dowser.algorithms.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.algorithms.Command;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.StageCost;
import io.dowser.job.Resources;
import io.dowser.kernel.Nulls;
import io.dowser.testing.Sandbox;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.junit.Rule;
import org.junit.Test;

/** Whether cells are ranked behind a shuffle, in whole columns or in no order changes no answer. */
public class RankJobsTest {
  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void aShuffleGivesTheSameTableAndNotices() throws IOException {
    Settings encode = sandbox.on(Command.ENCODE, untidy()).with(Option.NULL_VALUE, "-");
    Decoded held = Decoded.encode(sandbox, encode);
    assertThat(shuffled(encode)).isEmpty();

    sandbox.conf().set(Resources.BUDGET, "2k");
    Decoded streamed = Decoded.encode(sandbox, encode);

    assertThat(shuffled(encode)).containsExactly("rank", "recode");
    assertThat(streamed.dictionaries()).isEqualTo(held.dictionaries());
    assertThat(streamed.rows()).isEqualTo(held.rows());
    assertThat(streamed.notices()).isEqualTo(held.notices()).contains("count as one value");
    for (int column = 0; column < held.table().columnCount(); column++) {
      assertThat(streamed.table().column(column))
          .usingRecursiveComparison()
          .ignoringFields("rangeStarts")
          .isEqualTo(held.table().column(column));
    }
  }

  @Test
  public void codesWithNoOrderTellTheSameCellsApart() throws IOException {
    String csv = sandbox.write("t.csv", untidy());

    String table = sandbox.newFolder().getPath();
    sandbox.run(
        Settings.of(Command.ENCODE, csv).with(Option.NULL_VALUE, "-").with(Option.OUTPUT, table));
    for (Command command : List.of(Command.FD, Command.UCC)) {
      Function<String, Settings> near =
          input ->
              Settings.of(command, input)
                  .withText(Option.MAX_ERROR, "0.5")
                  .with(Option.NULLS, Nulls.DISTINCT);
      assertThat(sandbox.run(near.apply(csv).with(Option.NULL_VALUE, "-")).rules())
          .isEqualTo(sandbox.run(near.apply(table)).rules())
          .anyMatch(rule -> rule.contains("# error 0."));
    }
  }

  private List<String> shuffled(Settings encode) throws IOException {
    return sandbox.run(encode.with(Option.OUTPUT, sandbox.newFolder().getPath())).costs().stream()
        .filter(cost -> cost.shuffleBytes() > 0)
        .map(StageCost::stage)
        .toList();
  }

  private static String untidy() {
    List<String> words =
        List.of("b", " b", "b ", "", " ", "-", " - ", "\u00e9", "e\u0301", " c", "c  ", "a");
    List<String> numbers = List.of("1.10", "1.1", "NA", "", "-3", "1e2", "100");
    Random random = new Random(4);
    StringBuilder csv = new StringBuilder("word,number,long,none\n");
    for (int row = 0; row < 300; row++) {
      csv.append(
          "%s,%s,a rather long cell %s%s,\n"
              .formatted(
                  words.get(random.nextInt(words.size())),
                  numbers.get(random.nextInt(numbers.size())),
                  random.nextInt(150),
                  " ".repeat(random.nextInt(2))));
    }
    return csv.toString();
  }
}
