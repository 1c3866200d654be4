package io.dowser.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.algorithms.Command;
import io.dowser.algorithms.internal.OptionText;
import io.dowser.algorithms.internal.discovery.Covers;
import io.dowser.algorithms.internal.discovery.pivot.PivotPlan;
import io.dowser.testing.DenialOracle;
import io.dowser.testing.Oracle;
import io.dowser.testing.Sandbox;
import io.dowser.testing.TestTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.oozie.client.WorkflowJob;
import org.junit.BeforeClass;
import org.junit.ClassRule;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

/** Runs the workflow of each of the paper's algorithms. They share one encoded table. */
@RunWith(Parameterized.class)
public class AlgorithmsIT {
  @ClassRule public static final Deployed DEPLOYED = new Deployed();
  @ClassRule public static final Sandbox SANDBOX = new Sandbox();

  private static final TestTable TABLE =
      new TestTable(
          4,
          IntStream.range(0, 30)
              .mapToObj(row -> new Integer[] {row % 5, row % 3, row % 5 / 2, row / 4})
              .toList(),
          Set.of());

  private final Command command;
  private final String algorithm;
  private final Map<String, String> options;
  private final List<String> stages;

  public AlgorithmsIT(
      String algorithm, Command command, Map<String, String> options, List<String> stages) {
    this.algorithm = algorithm;
    this.command = command;
    this.options = options;
    this.stages = stages;
  }

  @Parameterized.Parameters(name = "{0}")
  public static Object[][] workflows() {
    return new Object[][] {
      {
        "tane",
        Command.FD,
        Map.of("plan", "ldp1", "memory", "small", "max-size", "1"),
        List.of("classes", "labels", "classes")
      },
      {
        "fastfds",
        Command.FD,
        Map.of("plan", "ldp1", "hadoop", Covers.JOB_FROM_BYTES + "=0"),
        List.of("classes", "evidence", "sort", "set-cover")
      },
      {"hyfd", Command.FD, Map.of("plan", "ldp1"), List.of("classes", "sample", "validate")},
      {"hyucc", Command.UCC, Map.of(), List.of("sample")},
      {
        "pivot",
        Command.OD,
        Map.of("memory", "small", "hadoop", PivotPlan.ALL_PAIRS_ROWS + "=0"),
        List.of("sample", "pivot-pass")
      },
      {
        "fastod",
        Command.OD,
        Map.of("max-size", "1"),
        List.of("classes", "orders", "classes", "orders")
      },
      {
        "fastdc",
        Command.DC,
        Map.of("cross-columns", "true", "max-size", "2"),
        List.of("align", "realign", "evidence", "sort")
      },
      {"hydra", Command.DC, Map.of("plan", "ldp1"), List.of("classes", "sample", "violations")},
    };
  }

  @BeforeClass
  public static void encode() throws IOException {
    DEPLOYED.cluster.upload(Path.of(SANDBOX.encode(TABLE.toCsv())), "/table");
  }

  @Test
  public void succeedsWithTheOraclesAnswer() throws Exception {
    Map<String, String> properties =
        new HashMap<>(Map.of("dowser.command", OptionText.of(command)));
    options.forEach((name, value) -> properties.put("dowser." + name, value));
    int maxSize = Integer.parseInt(options.getOrDefault("max-size", "99"));

    WorkflowJob job =
        DEPLOYED.oozie.run(
            DEPLOYED.app(algorithm), DEPLOYED.properties("/table", "/" + algorithm, properties));

    DEPLOYED.assertSucceeded(job);
    assertThat(DEPLOYED.actions(job, "map-reduce")).containsSubsequence(stages);
    assertThat(DEPLOYED.rules("/" + algorithm))
        .isNotEmpty()
        .isEqualTo(
            options.containsKey("cross-columns")
                ? new DenialOracle(TABLE, false, maxSize, true).rules()
                : new Oracle(TABLE, false, maxSize).rules(command));
  }
}
