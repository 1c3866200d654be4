package io.dowser.algorithms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dowser.InputException;
import io.dowser.algorithms.internal.discovery.Covers;
import io.dowser.algorithms.internal.discovery.pivot.PivotPlan;
import io.dowser.algorithms.internal.engine.Step;
import io.dowser.job.Resources;
import io.dowser.testing.Oracle;
import io.dowser.testing.PlanChoice;
import io.dowser.testing.Sandbox;
import io.dowser.testing.TestTable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.After;
import org.junit.BeforeClass;
import org.junit.ClassRule;
import org.junit.Test;

/** Shows that the plans differ as their names say. */
public class PlanShapeTest {
  private static final TestTable TABLE = TestTable.varying(21, 400, 8);

  @ClassRule public static final Sandbox SANDBOX = new Sandbox();

  private static String table;

  @BeforeClass
  public static void encode() throws IOException {
    table = SANDBOX.encode(TABLE.toCsv());
  }

  @After
  public void forgetSettings() {
    Stream.of(
            Resources.BUDGET,
            Step.JOB_START_MILLIS,
            Covers.JOB_FROM_BYTES,
            PivotPlan.ALL_PAIRS_ROWS)
        .forEach(SANDBOX.conf()::unset);
  }

  @Test
  public void taneShufflesPartitionsOnlyInLdp1AndRowsOnlyWithSmallMemory() throws IOException {
    Sandbox.Outcome counts = run(Algorithm.TANE, LogicalPlan.LDP2, Memory.LARGE, 2);
    Sandbox.Outcome partitions = run(Algorithm.TANE, LogicalPlan.LDP1, Memory.LARGE, 2);

    assertThat(counts.stages())
        .containsExactly("classes", "classes", "classes")
        .isEqualTo(partitions.stages());
    assertThat(counts.costs()).allMatch(level -> level.shuffleBytes() == 0);
    assertThat(partitions.costs().subList(1, 3))
        .allMatch(level -> level.shuffleBytes() > TABLE.rows().size());
    assertThat(run(Algorithm.TANE, LogicalPlan.LDP2, Memory.SMALL, 0).costs().get(0).shuffleBytes())
        .isPositive();
    assertThat(run(Algorithm.TANE, LogicalPlan.LDP1, Memory.SMALL, 1).stages())
        .containsExactly("classes", "labels", "classes");
  }

  @Test
  public void taneDoesNotClimbAboveKeysOrExhaustedSets() throws IOException {
    Settings keys =
        SANDBOX
            .on(Command.FD, "a,b,c,d\n1,4,7,1\n2,5,8,1\n3,6,9,2\n")
            .with(Option.ALGORITHM, Algorithm.TANE);
    Settings twins =
        SANDBOX
            .on(Command.FD, "a,b,c\n1,1,1\n1,1,1\n2,2,2\n")
            .with(Option.ALGORITHM, Algorithm.TANE);

    assertThat(SANDBOX.run(keys).stages()).containsOnlyOnce("classes");
    assertThat(SANDBOX.run(twins).stages()).filteredOn("classes"::equals).hasSize(2);
  }

  @Test
  public void fastFdsGroupsByClassOnlyInLdp1() throws IOException {
    assertThat(run(Algorithm.FASTFDS, LogicalPlan.LDP1, Memory.LARGE, 9).stages())
        .containsExactly("classes", "evidence", "sort");
    assertThat(run(Algorithm.FASTFDS, LogicalPlan.LDP2, Memory.LARGE, 9).stages())
        .containsExactly("evidence", "sort");
  }

  @Test
  public void hyFdSwitchesBackToSamplingInBothPlans() throws IOException {
    SANDBOX.conf().set(Resources.BUDGET, "512");
    assertThat(String.join(" ", run(Algorithm.HYFD, LogicalPlan.LDP1, Memory.LARGE, 9).stages()))
        .startsWith("classes sample")
        .contains("validate sample");

    SANDBOX.conf().setInt(Step.JOB_START_MILLIS, 0);
    assertThat(String.join(" ", run(Algorithm.HYFD, LogicalPlan.LDP2, Memory.LARGE, 9).stages()))
        .startsWith("sample")
        .contains("validate sample");
  }

  @Test
  public void hyFdSkipsValidationOnceAllGroupPairsAreJoined() throws IOException {
    assertThat(run(Algorithm.HYFD, LogicalPlan.LDP2, Memory.LARGE, 9).stages())
        .containsExactly("sample", "sample");
  }

  @Test
  public void aLargeCoverRunsAsAJob() throws IOException {
    SANDBOX.conf().setInt(Covers.JOB_FROM_BYTES, 0);
    for (Command command : List.of(Command.UCC, Command.OD, Command.DC)) {
      Sandbox.Outcome outcome =
          SANDBOX.run(Settings.of(command, table).with(Option.MAX_SIZE, 3).with(Option.WORKERS, 3));

      assertThat(outcome.stages()).endsWith("set-cover");
      assertThat(outcome.rules()).isEqualTo(new Oracle(TABLE, false, 3).rules(command));
    }
  }

  @Test
  public void smallMemoryPivotValidatesWhatItCouldNotHold() throws IOException {
    SANDBOX.conf().set(Resources.BUDGET, "512");
    SANDBOX.conf().setInt(PivotPlan.ALL_PAIRS_ROWS, 0);

    // The classes of c0, which determines c1, are larger than the budget.
    TestTable skewed =
        new TestTable(
            3,
            IntStream.range(0, 201)
                .mapToObj(row -> new Integer[] {row % 4, row % 2, row == 200 ? 8 : row % 4})
                .toList(),
            Set.of());

    Sandbox.Outcome outcome =
        SANDBOX.run(
            SANDBOX
                .on(Command.FD, skewed.toCsv())
                .with(Option.MEMORY, Memory.SMALL)
                .with(Option.ALGORITHM, Algorithm.PIVOT));

    assertThat(outcome.stages()).containsSequence("sample", "pivot-pass", "validate");
    assertThat(outcome.rules())
        .contains("[c0] -> c1")
        .isEqualTo(new Oracle(skewed, false, 99).rules(Command.FD));
  }

  @Test
  public void aPairingThatMakesNoSenseNamesThoseThatDo() {
    assertThatThrownBy(
            () ->
                SANDBOX.run(
                    Settings.of(Command.UCC, table).with(Option.ALGORITHM, Algorithm.FASTOD)))
        .isInstanceOf(InputException.class)
        .hasMessageEndingWith("Give auto, pivot or hyucc.");
    assertThatThrownBy(
            () ->
                SANDBOX.run(
                    Settings.of(Command.DC, table)
                        .with(Option.ALGORITHM, Algorithm.FASTDC)
                        .with(Option.PLAN, LogicalPlan.LDP1)))
        .hasMessageEndingWith("Drop --plan, or give --algorithm hydra.");
    assertThatThrownBy(() -> Settings.of(Command.FD, table).with(Option.CROSS_COLUMNS, true))
        .hasMessageContaining("does not apply to fd");
  }

  private static Sandbox.Outcome run(
      Algorithm algorithm, LogicalPlan plan, Memory memory, int maxSize) throws IOException {
    Sandbox.Outcome outcome =
        SANDBOX.run(
            new PlanChoice(Command.FD, algorithm, Optional.of(plan), memory)
                .on(table)
                .with(Option.MAX_SIZE, maxSize)
                .with(Option.WORKERS, 2));
    assertThat(outcome.rules()).isEqualTo(new Oracle(TABLE, false, maxSize).rules(Command.FD));
    return outcome;
  }
}
