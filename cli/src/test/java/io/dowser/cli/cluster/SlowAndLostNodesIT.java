package io.dowser.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.algorithms.Command;
import io.dowser.cli.ClassJar;
import io.dowser.testing.Oracle;
import io.dowser.testing.TestTable;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.Cluster;
import org.apache.hadoop.mapreduce.JobID;
import org.apache.hadoop.mapreduce.TaskAttemptID;
import org.apache.hadoop.mapreduce.TaskID;
import org.apache.hadoop.mapreduce.TaskType;
import org.apache.hadoop.mapreduce.TypeConverter;
import org.apache.hadoop.yarn.server.nodemanager.NodeManager;
import org.apache.hadoop.yarn.server.resourcemanager.rmapp.RMApp;
import org.junit.After;
import org.junit.Before;
import org.junit.Test;

/** One run on three NodeManagers, with every task in a container of its own and speculation on. */
public class SlowAndLostNodesIT {
  private static final Duration PATIENCE = Duration.ofMinutes(15);
  private static final TestTable TABLE = TestTable.random(11, 300, 7);
  private static final int NODES = 3;

  /** A node has room for two containers, so a master and four map tasks need all three. */
  private static final String SETTINGS =
      """
      yarn.minicluster.yarn.nodemanager.resource.memory-mb=2048
      yarn.nm.liveness-monitor.expiry-interval-ms=20000
      """;

  private MiniCluster cluster;

  @Before
  public void start() throws Exception {
    cluster =
        MiniCluster.start(
            ClusterFolder.empty(getClass()), new MiniCluster.Kind(NODES, false, SETTINGS));
  }

  @After
  public void stop() {
    cluster.close();
  }

  @Test
  public void aSpeculativeAttemptAndAStoppedNodeChangeNoByte() throws Exception {
    cluster.write("/table.csv", TABLE.toCsv());
    cluster.write(Straggler.FOLDER + "pivot-pass/stall", "");
    cluster.write(Straggler.FOLDER + "pivot-pass/hold", "");
    FutureTask<ProcessResult> run = new FutureTask<>(this::findFds);
    new Thread(run).start();

    List<Attempt> early =
        Await.until(PATIENCE, () -> finished("pivot-pass"), all -> all.size() >= 3 || run.isDone());
    assertThat(run.isDone() ? run.get() : null).as("a run that ended too early").isNull();
    assertThat(cluster.fileSystem().globStatus(new Path(".dowser-*/stages")))
        .as("scratch files in the home folder, which all nodes share")
        .hasSize(1);
    Await.until(
        PATIENCE,
        () -> diagnostics("pivot-pass"),
        text -> text.matches("(?s).*Speculation: attempt_\\w+_m_000000_1 succeeded first.*"));

    // A node stops that holds the output of a map task, which the reducer has yet to fetch.
    int master =
        app("pivot-pass").getCurrentAppAttempt().getMasterContainer().getNodeId().getPort();
    Attempt lost =
        early.stream().filter(attempt -> attempt.port() != master).findAny().orElseThrow();
    node(lost.port()).stop();
    Await.until(
        PATIENCE,
        () -> cluster.yarn().getResourceManager().getRMContext().getRMNodes().size(),
        nodes -> nodes < NODES);
    cluster.fileSystem().delete(new Path(Straggler.FOLDER + "pivot-pass/hold"), false);

    ProcessResult result = run.get();
    result.requireSuccess();
    List<String> fds = new Oracle(TABLE, false, 99).rules(Command.FD);
    assertThat(fds).isNotEmpty();
    assertThat(result.stdout()).isEqualTo(String.join("\n", fds) + "\n");
    assertThat(finished("pivot-pass"))
        .as("the lost task, run again elsewhere")
        .anyMatch(again -> again.task() == lost.task() && again.port() != lost.port());
  }

  private ProcessResult findFds() throws Exception {
    return cluster.hadoopJar(
        Deployed.JAR,
        "fd",
        "/table.csv",
        "--workers=4",
        "--algorithm=pivot",
        "-libjars",
        ClassJar.write(cluster.folder(), Straggler.class).toString(),
        "-Ddowser.pivot.all-pairs-rows=0",
        "-Dmapreduce.job.map.output.collector.class=" + Straggler.class.getName(),
        "-Dmapreduce.job.ubertask.enable=false",
        "-Dmapreduce.job.reduce.slowstart.completedmaps=1",
        "-Dmapreduce.map.speculative=true",
        "-Dmapreduce.reduce.speculative=true",
        "-Dmapreduce.job.speculative.retry-after-speculate=1000",
        "-Dmapreduce.map.maxattempts=4",
        "-Dmapreduce.reduce.maxattempts=4",
        "-Dmapreduce.task.progress-report.interval=500",
        "-Dyarn.client.nodemanager-connect.max-wait-ms=2000",
        "-Dyarn.client.nodemanager-connect.retry-interval-ms=500");
  }

  private record Attempt(int task, int port) {}

  private List<Attempt> finished(String stage) throws IOException {
    return Arrays.stream(
            cluster.fileSystem().globStatus(new Path(Straggler.FOLDER + stage + "/done/*")))
        .map(file -> file.getPath().getName().split("-", -1))
        .map(parts -> new Attempt(Integer.parseInt(parts[0]), Integer.parseInt(parts[2])))
        .toList();
  }

  private RMApp app(String stage) {
    return cluster.applications().stream()
        .filter(app -> app.getName().endsWith(": " + stage))
        .findAny()
        .orElseThrow();
  }

  private NodeManager node(int port) {
    return IntStream.range(0, NODES)
        .mapToObj(cluster.yarn()::getNodeManager)
        .filter(node -> node.getNMContext().getNodeId().getPort() == port)
        .findAny()
        .orElseThrow();
  }

  /** What the job says of the first attempt of a stage's first map task. */
  private String diagnostics(String stage) throws Exception {
    JobID id = TypeConverter.fromYarn(app(stage).getApplicationId());
    Cluster client = new Cluster(cluster.yarn().getConfig());
    try {
      TaskAttemptID first = new TaskAttemptID(new TaskID(id, TaskType.MAP, 0), 0);
      return String.join("\n", client.getJob(id).getTaskDiagnostics(first));
    } finally {
      client.close();
    }
  }
}
