package io.dowser.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.algorithms.Command;
import io.dowser.testing.LakeTables;
import io.dowser.testing.Oracle;
import io.dowser.testing.TableFiles;
import io.dowser.testing.TestTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.oozie.client.WorkflowJob;
import org.junit.ClassRule;
import org.junit.Test;

/** The part of the cluster tests that every build on CI runs. */
public class WorkflowIT {
  @ClassRule public static final Deployed DEPLOYED = new Deployed();

  private static final TestTable TABLE = TestTable.random(11, 300, 7);

  @Test
  public void autoHandsOverToPivotWhichRunsAsAChainOfJobs() throws Exception {
    DEPLOYED.cluster.write("/in put/a&b.csv", TABLE.toCsv());
    Map<String, String> options =
        Map.of(
            "dowser.algorithm",
            "pivot",
            "dowser.nulls",
            "distinct",
            "dowser.max-size",
            "3",
            "dowser.null-value",
            "<none>, \"a,b\"",
            "dowser.driver-memory-mb",
            "1152",
            "dowser.hadoop",
            "dowser.pivot.all-pairs-rows=0");

    String id =
        DEPLOYED.oozie.submit(
            DEPLOYED.app("auto"), DEPLOYED.properties("/in put/a&*.csv", "/out put", options));
    Await.until(
        Duration.ofMinutes(15), () -> DEPLOYED.exists("/out put/_dowser/next"), begun -> begun);
    DEPLOYED.cluster.write("/in put/a&late.csv", "another,table\n1,2\n");
    WorkflowJob job = DEPLOYED.oozie.await(id);

    DEPLOYED.assertSucceeded(job);
    assertThat(DEPLOYED.actions(job, "map-reduce"))
        .containsExactly("parse", "rank", "recode", "sample", "pivot-pass");
    assertThat(DEPLOYED.rules("/out put"))
        .isNotEmpty()
        .isEqualTo(new Oracle(TABLE, true, 3).rules(Command.FD));
    assertThat(DEPLOYED.cluster.read("/out put/rules.txt"))
        .contains("set null-value \"<none>\"", "set null-value \"a,b\"");
    assertThat(DEPLOYED.cluster.read("/out put/run.json"))
        .contains("a&late.csv came after the run began");
    assertThat(mode("/out put/_dowser")).isEqualTo("rwx------");
    assertThat(mode("/out put/rules.txt")).isEqualTo("rw-r--r--");
    assertThat(DEPLOYED.cluster.applications())
        .as("the launchers' containers")
        .extracting(app -> app.getAMResourceRequests().get(0).getCapability().getMemorySize())
        .contains(1152L);
  }

  @Test
  public void aBadInputsMessageReachesTheKillNode() throws Exception {
    DEPLOYED.cluster.write("/bad.csv", "a,b\n1,2\n3,4,5\n");

    WorkflowJob job =
        DEPLOYED.oozie.run(
            DEPLOYED.app("pivot"), DEPLOYED.properties("/bad.csv", "/bad", Map.of()));

    assertThat(job.getStatus()).isEqualTo(WorkflowJob.Status.KILLED);
    assertThat(DEPLOYED.oozie.errorMessage(job)).contains("/bad.csv, line 3", "3 fields");
  }

  @Test
  public void hadoopJarSurvivesAFailedAttemptInSeparateContainers() throws Exception {
    DEPLOYED.cluster.write("/table.csv", TABLE.toCsv());
    DEPLOYED.cluster.write("/faults/once", "");

    ProcessResult result =
        DEPLOYED.cluster.hadoopJar(
            Deployed.JAR,
            DEPLOYED.withFaults(
                "/faults",
                "fd",
                DEPLOYED.cluster.nameNode() + "/table.csv",
                "--workers",
                "2",
                "--output",
                "/rules",
                "--algorithm",
                "pivot",
                "-Ddowser.pivot.all-pairs-rows=0",
                "-Dmapreduce.job.ubertask.enable=false",
                "-Dmapreduce.map.maxattempts=2"));

    result.requireSuccess();
    assertThat(result.stdout().lines().toList())
        .isNotEmpty()
        .isEqualTo(new Oracle(TABLE, false, 99).rules(Command.FD))
        .isEqualTo(DEPLOYED.rules("/rules"));
    assertThat(DEPLOYED.exists("/faults/failed")).isTrue();
    assertThat(DEPLOYED.cluster.read("/rules/run.json"))
        .containsPattern("\"maxWork\" : [1-9]")
        .containsPattern("\"shuffleBytes\" : [1-9]");
  }

  @Test
  public void theJobJarReadsEveryFormatWithOnlyHadoopBesideIt() throws Exception {
    Map<String, Path> files =
        TableFiles.inEveryFormat(TABLE, DEPLOYED.cluster.folder().resolve("formats"));
    // Files of one family can be read as one table.
    Map<String, List<String>> families =
        files.keySet().stream()
            .collect(
                Collectors.groupingBy(
                    name ->
                        name.matches(".*\\.(parquet|orc|avro)")
                            ? "typed"
                            : name.contains("sv") ? "csv" : "headless"));
    String names =
        IntStream.range(0, TABLE.columns()).mapToObj(TABLE::name).collect(Collectors.joining(","));
    for (Map.Entry<String, List<String>> kind : families.entrySet()) {
      String folder = "/" + kind.getKey();
      for (String name : kind.getValue()) {
        DEPLOYED.cluster.upload(files.get(name), folder + "/" + name);
      }

      // Copies of a table's rows change none of its FDs, and one misread row would.
      DEPLOYED
          .cluster
          .hadoopJar(Deployed.JAR, "fd", folder, "--names", names, "--output", folder + "-rules")
          .requireSuccess();

      assertThat(DEPLOYED.rules(folder + "-rules"))
          .isEqualTo(new Oracle(TABLE, false, 99).rules(Command.FD));
      assertThat(DEPLOYED.cluster.read(folder + "-rules/run.json"))
          .contains("\"rows\" : " + TABLE.rows().size() * kind.getValue().size() + ",");
    }
  }

  @Test
  public void theJobJarReadsLakeTablesLessTheirDeletedRows() throws Exception {
    for (String name : List.of("delta_vectors", "iceberg_vectors")) {
      Path table = LakeTables.unpack(name, DEPLOYED.cluster.folder().resolve("lake"));
      String input = DEPLOYED.cluster.upload(table, "/" + name);

      DEPLOYED
          .cluster
          .hadoopJar(Deployed.JAR, "encode", input, "--output", input + "-encoded")
          .requireSuccess();

      int rows = Files.readAllLines(Path.of(table + ".rows")).size() - 1;
      assertThat(DEPLOYED.cluster.read(input + "-encoded/run.json"))
          .contains("\"rows\" : " + rows + ",");
    }
  }

  private static String mode(String path) throws IOException {
    FileSystem hdfs = DEPLOYED.cluster.fileSystem();
    return hdfs.getFileStatus(new org.apache.hadoop.fs.Path(path)).getPermission().toString();
  }
}
