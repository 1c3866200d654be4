package io.dowser.cli.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.Assume.assumeTrue;

import io.dowser.algorithms.Command;
import io.dowser.cli.DowserTool;
import io.dowser.testing.Oracle;
import io.dowser.testing.TestTable;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.oozie.client.WorkflowJob;
import org.junit.BeforeClass;
import org.junit.ClassRule;
import org.junit.Test;

/**
 * A cluster as companies have them: HDFS, YARN and Oozie demand Kerberos, the data is on a second
 * HDFS, and the default Java cannot run Dowser.
 */
public class SecuredClusterIT {
  @ClassRule
  public static final Deployed DEPLOYED = new Deployed(new MiniCluster.Kind(1, true, ""));

  private static final TestTable TABLE = TestTable.random(15, 200, 6);
  private static final List<String> FDS = new Oracle(TABLE, false, 99).rules(Command.FD);

  private static MiniCluster cluster;
  private static FileSystem second;
  private static String input;

  @BeforeClass
  public static void setUp() throws IOException {
    cluster = DEPLOYED.cluster;
    HadoopJvm.setClusterDefault(Jdks.tooOld(cluster.folder().resolve("old")));
    second = cluster.startHdfs();
    second.setPermission(new Path("/"), new FsPermission("1777"));
    Path file = second.makeQualified(new Path("/table.csv"));
    try (OutputStream out = second.create(file)) {
      out.write(TABLE.toCsv().getBytes(UTF_8));
    }
    second.setOwner(file, Kerberos.USER, null);
    second.setPermission(file, new FsPermission("600"));
    input = file.toString();
    cluster.fileSystem().mkdirs(new Path("/user/" + Kerberos.USER));
    cluster.fileSystem().setOwner(new Path("/user/" + Kerberos.USER), Kerberos.USER, null);
  }

  @Test
  public void aUserWithoutATicketIsRefused() throws Exception {
    ProcessBuilder command = cluster.hadoopJarCommand(Deployed.JAR, "fd", input);
    command.environment().keySet().removeIf(name -> name.startsWith("KRB5"));

    ProcessResult result = ProcessResult.run(command, cluster.folder());

    assertThat(result.status()).isNotZero();
    assertThat(result.stderr()).contains("KERBEROS");
  }

  @Test
  public void hadoopJarReadsTheSecondHdfsOnAJdkOfTheNodes() throws Exception {
    ProcessResult result =
        cluster.hadoopJar(
            Deployed.JAR,
            "fd",
            input,
            "--cluster-java",
            cluster.javaHome().toString(),
            "-Dmapreduce.admin.user.env=JAVA_HOME=/an/administrators/choice,LANG=C",
            "-Dmapreduce.job.ubertask.enable=false");

    result.requireSuccess();
    assertThat(result.stdout().lines().toList()).isNotEmpty().isEqualTo(FDS);
  }

  @Test
  public void aPrimitiveReadsAnEncodedTableThereOnAJdkFromAnArchive() throws Exception {
    String table = cluster.folder().resolve("encoded").toString();
    embedded(
        "encode", System.getProperty("project.root") + "/examples/abcd.csv", "--output", table);
    second.copyFromLocalFile(new Path(table), new Path("/encoded"));
    cluster.upload(
        Jdks.pack(Jdks.linked(cluster.folder().resolve("jdk-17.0.0+1")), "jdk.tar"), "/jdk.tar");

    ProcessResult result =
        cluster.hadoopJar(
            Deployed.JAR,
            "primitive",
            "gen-eq-class",
            second.getUri() + "/encoded",
            "--set=C,D",
            "--cluster-java=/jdk.tar",
            // This JDK does not start through the script that gives the others these.
            "-Dyarn.app.mapreduce.am.command-opts=-Xmx800m -XX:TieredStopAtLevel=1 "
                + HadoopJvm.kdcOption());

    result.requireSuccess();
    assertThat(result.stdout())
        .isNotEmpty()
        .isEqualTo(embedded("primitive", "gen-eq-class", table, "--set=C,D"));
  }

  @Test
  public void aJobOnTheDefaultJavaFailsWithTheRemedy() throws Exception {
    ProcessResult result = cluster.hadoopJar(Deployed.JAR, "fd", input);

    assertThat(result.status()).isEqualTo(3);
    assertThat(result.stderr()).contains("Stage parse failed", "Java 17", "--cluster-java");
  }

  @Test
  public void aWorkflowReadsTheSecondHdfsOnAJdkFromAnArchive() throws Exception {
    String jdk = cluster.upload(Jdks.pack(cluster.javaHome(), "quick.tar.gz"), "/quick.tar.gz");

    WorkflowJob job =
        DEPLOYED.oozie.run(
            DEPLOYED.app("pivot"),
            DEPLOYED.properties(input, "/rules", Map.of("dowser.cluster-java", jdk)));

    DEPLOYED.assertSucceeded(job);
    assertThat(DEPLOYED.rules("/rules")).isEqualTo(FDS);
  }

  @Test
  public void aWorkflowWritesToTheSecondHdfsOnAJdkOfTheNodes() throws Exception {
    String table = cluster.folder().resolve("small").toString();
    java.nio.file.Path csv =
        Files.writeString(cluster.folder().resolve("small.csv"), "a,b\n1,2\n3,4\n");
    embedded("encode", csv.toString(), "--output", table);
    cluster.fileSystem().copyFromLocalFile(new Path(table), new Path("/small"));

    WorkflowJob job =
        DEPLOYED.oozie.run(
            DEPLOYED.app("pivot"),
            DEPLOYED.properties(
                "/small",
                second.getUri() + "/rules",
                Map.of("dowser.cluster-java", cluster.javaHome().toString())));

    DEPLOYED.assertSucceeded(job);
    try (InputStream rules = second.open(new Path("/rules/rules.txt"))) {
      assertThat(new String(rules.readAllBytes(), UTF_8)).contains("[a] -> b", "[b] -> a");
    }
  }

  @Test
  public void aWorkflowWhoseLauncherCannotStartSaysWhereToLook() throws Exception {
    WorkflowJob job =
        DEPLOYED.oozie.run(
            DEPLOYED.app("auto"),
            DEPLOYED.properties(input, "/none", Map.of("dowser.cluster-java", "/no/such/jdk")));

    assertThat(DEPLOYED.oozie.errorMessage(job)).contains("dowser.cluster-java", "application_");
  }

  @Test
  public void onARealOldJavaEachWayInSaysWhatIsNeeded() throws Exception {
    assumeTrue("old.java names no Java", Jdks.old().isPresent());
    ProcessBuilder command = cluster.hadoopJarCommand(Deployed.JAR, "fd", input);
    command.command().set(0, Jdks.old().orElseThrow() + "/bin/java");
    command.environment().put("CLASSPATH", System.getProperty("hadoop.jars") + "/*");

    ProcessResult result = ProcessResult.run(command, cluster.folder());
    WorkflowJob job =
        DEPLOYED.oozie.run(DEPLOYED.app("auto"), DEPLOYED.properties(input, "/old", Map.of()));

    assertThat(result.status()).isEqualTo(3);
    assertThat(result.stderr()).contains("needs Java 17", "JAVA_HOME").doesNotContain("\tat ");
    assertThat(DEPLOYED.oozie.errorMessage(job)).contains("needs Java 17", "dowser.cluster-java");
  }

  /** Runs a command in this JVM, where even a local job has to name a renewer of tokens. */
  private static String embedded(String... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    DowserTool tool = new DowserTool(out, System.err);
    tool.getConf().set("yarn.resourcemanager.principal", Kerberos.PRINCIPAL);
    assertThat(tool.run(arguments)).isZero();
    return out.toString(UTF_8);
  }
}
