package io.dowser.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.cli.ClassJar;
import io.dowser.testing.FaultyCollector;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.oozie.client.WorkflowAction;
import org.apache.oozie.client.WorkflowJob;
import org.junit.rules.ExternalResource;
import org.junit.runner.Description;
import org.junit.runners.model.Statement;

/** A cluster with Oozie on which the packaged jar has deployed itself. */
final class Deployed extends ExternalResource {
  static final Path JAR = Path.of(System.getProperty("job.jar"));

  private final MiniCluster.Kind kind;
  private Class<?> test;
  private final Map<String, String> printed = new HashMap<>();
  MiniCluster cluster;
  MiniOozie oozie;

  Deployed() {
    this(MiniCluster.Kind.PLAIN);
  }

  Deployed(MiniCluster.Kind kind) {
    this.kind = kind;
  }

  @Override
  public Statement apply(Statement base, Description description) {
    test = description.getTestClass();
    return super.apply(base, description);
  }

  @Override
  protected void before() throws Exception {
    cluster = MiniCluster.start(ClusterFolder.empty(test), kind);
    oozie = MiniOozie.start(cluster);
    ProcessResult deploy = cluster.hadoopJar(JAR, "deploy", "/apps/dowser");
    deploy.requireSuccess();
    Pattern.compile("-D([\\w.]+)=(\\S+)")
        .matcher(deploy.stdout())
        .results()
        .forEach(match -> printed.put(match.group(1), match.group(2)));
  }

  @Override
  protected void after() {
    oozie.close();
    cluster.close();
  }

  /** Returns a jar that holds {@link FaultyCollector} alone. */
  Path faultJar() throws IOException {
    return ClassJar.write(cluster.folder(), FaultyCollector.class);
  }

  /**
   * Returns arguments of hadoop jar, with those that make its jobs obey the switches in a folder.
   */
  String[] withFaults(String switches, String... arguments) throws IOException {
    List<String> all = new ArrayList<>(List.of(arguments));
    all.addAll(List.of("-libjars", faultJar().toString()));
    FaultyCollector.settings(switches).forEach(setting -> all.add("-D" + setting));
    return all.toArray(String[]::new);
  }

  boolean exists(String path) throws IOException {
    return cluster.fileSystem().exists(new org.apache.hadoop.fs.Path(path));
  }

  void delete(String path) throws IOException {
    cluster.fileSystem().delete(new org.apache.hadoop.fs.Path(path), true);
  }

  String app(String name) {
    return printed.get("dowserHome") + "/" + name;
  }

  /** Returns the properties of the command that deploy printed, less the application, with more. */
  Map<String, String> properties(String input, String output, Map<String, String> more) {
    Map<String, String> properties = new HashMap<>(printed);
    assertThat(properties.remove("oozie.wf.application.path")).isEqualTo(app("auto"));
    properties.put("dowser.input", input);
    properties.put("dowser.output", output);
    properties.putAll(more);
    return properties;
  }

  /** Returns the rules in an output folder, which must be complete. */
  List<String> rules(String output) throws IOException {
    assertThat(cluster.read(output + "/_SUCCESS")).isEmpty();
    return cluster
        .read(output + "/rules.txt")
        .lines()
        .filter(line -> !line.isEmpty() && !line.startsWith("set "))
        .toList();
  }

  /**
   * Returns the names of a workflow's actions of one type that succeeded, sub-workflows included.
   */
  List<String> actions(WorkflowJob job, String type) throws Exception {
    return oozie.actions(job).stream()
        .filter(
            action ->
                action.getType().equals(type) && action.getStatus() == WorkflowAction.Status.OK)
        .map(WorkflowAction::getName)
        .toList();
  }

  void assertSucceeded(WorkflowJob job) throws Exception {
    assertThat(job.getStatus()).as(oozie.describe(job)).isEqualTo(WorkflowJob.Status.SUCCEEDED);
  }
}
