package io.dowser.algorithms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dowser.algorithms.internal.discovery.pivot.PivotPlan;
import io.dowser.algorithms.internal.engine.Failures;
import io.dowser.algorithms.internal.engine.Stage;
import io.dowser.job.Resources;
import io.dowser.kernel.Nulls;
import io.dowser.testing.DenialOracle;
import io.dowser.testing.Oracle;
import io.dowser.testing.Sandbox;
import io.dowser.testing.TestTable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.Rule;
import org.junit.Test;

/** Tables of many budgets, with a column of unique values and one that is mostly one value. */
public class SmallMemoryTest {
  private static final int ROWS = 240;

  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void hydraTestsByClassAndByStreamBeforeItTakesTheTriangle() throws IOException {
    TestTable table = skewed();
    sandbox.conf().set(Resources.BUDGET, "600");
    String encoded = sandbox.encode(table.toCsv());
    for (Nulls nulls : Nulls.values()) {
      Sandbox.Outcome outcome =
          sandbox.run(
              Settings.of(Command.DC, encoded)
                  .with(Option.ALGORITHM, Algorithm.HYDRA)
                  .with(Option.MEMORY, Memory.SMALL)
                  .with(Option.NULLS, nulls)
                  .with(Option.MAX_SIZE, 3));

      assertThat(outcome.stages()).containsSubsequence("violations", "validate");
      assertThat(outcome.rules())
          .isEqualTo(new DenialOracle(table, nulls == Nulls.DISTINCT, 3, false).rules());
    }
  }

  @Test
  public void checkCountsByTriangleOnlyWhatAStreamHasNotShownToHold() throws IOException {
    TestTable table = skewed();
    List<String> holding =
        List.of("[c0] orders [c3]", "[c1]: c0 asc ~ c3 asc", "not (t.c0 <= s.c0 and t.c3 > s.c3)");
    List<String> rules = new ArrayList<>(holding);
    for (Condition.Operator first : Condition.Operator.values()) {
      for (Condition.Operator second : Condition.Operator.values()) {
        rules.add(
            "not (t.c1 = s.c1 and t.c0 %s s.c0 and t.c4 %s s.c4)"
                .formatted(first.symbol(), second.symbol()));
      }
    }
    sandbox.conf().set(Resources.BUDGET, "400");
    Settings check = Settings.of(Command.CHECK, sandbox.encode(table.toCsv()));

    assertThat(
            sandbox
                .run(
                    check
                        .with(Option.MEMORY, Memory.SMALL)
                        .with(Option.RULES, sandbox.write("holding", String.join("\n", holding))))
                .stages())
        .containsExactly("scan", "pairs", "validate");
    for (Nulls nulls : Nulls.values()) {
      Settings all =
          check
              .with(Option.NULLS, nulls)
              .with(Option.RULES, sandbox.write("all", String.join("\n", rules)));
      Sandbox.Outcome small = sandbox.run(all.with(Option.MEMORY, Memory.SMALL));

      assertThat(small.stages()).containsSequence("validate", "pairs-by-triangle");
      assertThat(small.rules())
          .isEqualTo(sandbox.run(all.with(Option.MEMORY, Memory.LARGE)).rules());
    }
  }

  @Test
  public void aFailedRunGoesOnWithSmallMemoryAndDoesNotEncodeAgain() throws IOException {
    TestTable table = skewed();
    Settings settings =
        sandbox
            .on(Command.FD, table.toCsv())
            .with(Option.ALGORITHM, Algorithm.PIVOT)
            .with(Option.OUTPUT, sandbox.path("out").toString());
    sandbox.conf().setInt(PivotPlan.ALL_PAIRS_ROWS, 0);
    RunListener failing =
        new RunListener() {
          @Override
          public void stageProgress(String stage, double done) {
            if (stage.equals(Stage.PIVOT_PASS.toString())) {
              throw new OutOfMemoryError("Java heap space");
            }
          }
        };
    assertThatThrownBy(() -> Dowser.run(sandbox.conf(), settings, failing))
        .extracting(Failures::describe)
        .asString()
        .contains("-Xmx", "--memory small");

    Sandbox.Outcome resumed =
        sandbox.run(settings.with(Option.RESUME, true).with(Option.MEMORY, Memory.SMALL));

    assertThat(resumed.stages())
        .containsOnlyOnce("parse")
        .endsWith("sample", "sample", "pivot-pass");
    assertThat(resumed.rules()).isEqualTo(new Oracle(table, false, 9).rules(Command.FD));
    assertThat(sandbox.path("out/run.json")).content().contains("\"memory\" : \"small\"");
  }

  /**
   * c3 rises with c0, and so does c4 but for its nulls and one pair that no sample is likely to
   * meet.
   */
  private static TestTable skewed() {
    return new TestTable(
        5,
        IntStream.range(0, ROWS)
            .mapToObj(
                row ->
                    new Integer[] {
                      row,
                      row % 20 == 0 ? row / 20 : 0,
                      row * 7 % 60,
                      row / 9,
                      row < 3 ? null : Integer.valueOf(row == 101 ? 102 : row == 102 ? 101 : row)
                    })
            .toList(),
        Set.of());
  }
}
