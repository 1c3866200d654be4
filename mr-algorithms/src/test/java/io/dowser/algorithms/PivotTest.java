package io.dowser.algorithms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dowser.RunException;
import io.dowser.algorithms.internal.discovery.pivot.PivotPlan;
import io.dowser.job.Resources;
import io.dowser.kernel.Nulls;
import io.dowser.testing.Oracle;
import io.dowser.testing.Sandbox;
import io.dowser.testing.TestTable;
import java.io.IOException;
import java.util.List;
import org.junit.Rule;
import org.junit.Test;

public class PivotTest {
  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void findsThePapersExamples() throws IOException {
    String tax = sandbox.encode(Sandbox.example("tax.csv"));

    assertThat(sandbox.run(Settings.of(Command.FD, tax)).rules())
        .hasSize(80)
        .contains("[ZIP] -> ST");
    assertThat(sandbox.run(Settings.of(Command.UCC, tax)).rules())
        .hasSize(14)
        .contains("unique [AC, PH]");
    assertThat(sandbox.run(sandbox.on(Command.FD, Sandbox.example("abcd.csv"))).rules())
        .contains("[D] -> C", "[B, C] -> A", "[B, D] -> A")
        .doesNotContain("[C] -> D");
  }

  @Test
  public void pivotPassAgreesWithTheOracle() throws IOException {
    sandbox.conf().setInt(PivotPlan.ALL_PAIRS_ROWS, 0);
    // Small blocks make the sample a small part of the table, which leaves the pass much to refute.
    sandbox.conf().set(Resources.BUDGET, "2k");
    for (int seed = 0; seed < 3; seed++) {
      agreesWithOracle(
          TestTable.random(seed, 20 + 120 * seed, 4 + 3 * seed), Integer.MAX_VALUE, 1 + seed % 3);
    }
  }

  @Test
  public void allPairsAgreesWithTheOracle() throws IOException {
    for (int seed = 100; seed < 106; seed += 5) {
      agreesWithOracle(
          TestTable.random(seed, 2 + seed % 10 * 7, 1 + seed % 10), seed % 2 == 0 ? 2 : 99, 4);
    }
  }

  @Test
  public void hasNoLimitAtAWordOfColumns() throws IOException {
    for (int columns : new int[] {63, 64, 65, 129}) {
      TestTable table = TestTable.varying(columns, 24, columns);
      String encoded = sandbox.encode(table.toCsv());
      for (Command command : List.of(Command.FD, Command.UCC)) {
        List<String> expected = new Oracle(table, false, 2).rules(command);
        for (int allPairsRows : new int[] {0, 1000}) {
          sandbox.conf().setInt(PivotPlan.ALL_PAIRS_ROWS, allPairsRows);
          assertThat(
                  sandbox
                      .run(
                          Settings.of(command, encoded)
                              .with(Option.ALGORITHM, Algorithm.PIVOT)
                              .with(Option.MAX_SIZE, 2))
                      .rules())
              .as("%s on %d columns, all pairs up to %d rows", command, columns, allPairsRows)
              .isEqualTo(expected);
        }
      }
    }
  }

  @Test
  public void rowOrderSplitSizeAndWorkersChangeNothing() throws IOException {
    TestTable table = TestTable.random(7, 1500, 8);
    Sandbox.Outcome plain =
        sandbox.run(sandbox.on(Command.FD, table.toCsv()).with(Option.ALGORITHM, Algorithm.PIVOT));
    sandbox.conf().setInt("mapreduce.input.fileinputformat.split.maxsize", 997);

    Sandbox.Outcome varied =
        sandbox.run(
            sandbox
                .on(Command.FD, table.shuffled(1).toCsv())
                .with(Option.ALGORITHM, Algorithm.PIVOT)
                .with(Option.WORKERS, 5));

    assertThat(plain.stages()).containsExactly("parse", "rank", "recode", "sample", "pivot-pass");
    assertThat(varied.rules()).isNotEmpty().isEqualTo(plain.rules());
  }

  @Test
  public void oneRowObeysEveryRule() throws IOException {
    String table = sandbox.encode("a,b\n1,\n");

    Sandbox.Outcome keys = sandbox.run(Settings.of(Command.UCC, table));

    assertThat(keys.rules()).containsExactly("unique []");
    assertThat(keys.notices()).singleElement().asString().contains("one row");
    assertThat(
            sandbox.run(Settings.of(Command.FD, table).with(Option.NULLS, Nulls.DISTINCT)).rules())
        .containsExactly("[] -> a", "[] -> b");
  }

  @Test
  public void duplicateRowsExplainAMissingKey() throws IOException {
    for (String csv : List.of("a,b\n1,2\n3,4\n1,2\n", "a,b\n1,2\n1,2\n")) {
      Sandbox.Outcome outcome = sandbox.run(sandbox.on(Command.UCC, csv));

      assertThat(outcome.rules()).isEmpty();
      assertThat(outcome.notices()).singleElement().asString().contains("duplicate rows");
    }
  }

  @Test
  public void sizeZeroKeepsOnlyConstants() throws IOException {
    sandbox.conf().setInt(PivotPlan.ALL_PAIRS_ROWS, 0);

    assertThat(
            sandbox
                .run(
                    sandbox
                        .on(Command.FD, "a,b,c\n1,x,1\n2,x,2\n")
                        .with(Option.ALGORITHM, Algorithm.PIVOT)
                        .with(Option.MAX_SIZE, 0))
                .rules())
        .containsExactly("[] -> b");
  }

  @Test
  public void tooManyRulesFailTheRun() throws IOException {
    Settings settings =
        sandbox.on(Command.FD, Sandbox.example("tax.csv")).with(Option.MAX_RESULTS, 79);

    assertThatThrownBy(() -> sandbox.run(settings))
        .isInstanceOf(RunException.class)
        .hasMessageContainingAll("more than 79 rules", "--max-size");
  }

  private void agreesWithOracle(TestTable table, int maxSize, int workers) throws IOException {
    String encoded = sandbox.encode(table.toCsv());
    for (Nulls nulls : Nulls.values()) {
      for (Command command : List.of(Command.FD, Command.UCC)) {
        Settings settings =
            Settings.of(command, encoded)
                .with(Option.ALGORITHM, Algorithm.PIVOT)
                .with(Option.NULLS, nulls)
                .with(Option.MAX_SIZE, maxSize)
                .with(Option.WORKERS, workers)
                .with(Option.ALGORITHM, Algorithm.PIVOT);
        assertThat(sandbox.run(settings).rules())
            .as("%s, nulls %s, of%n%s", command, nulls, table.toCsv())
            .isEqualTo(new Oracle(table, nulls == Nulls.DISTINCT, maxSize).rules(command));
      }
    }
  }
}
