package io.dowser.cli.cluster;

import static java.util.stream.Collectors.joining;

import io.dowser.cli.oozie.OozieHome;
import io.dowser.cli.oozie.SiteFile;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.Callable;
import org.apache.oozie.action.hadoop.LauncherAM;
import org.apache.oozie.client.CoordinatorAction;
import org.apache.oozie.client.OozieClient;
import org.apache.oozie.client.OozieClientException;
import org.apache.oozie.client.WorkflowAction;
import org.apache.oozie.client.WorkflowJob;
import org.apache.oozie.local.LocalOozie;

/** A real Oozie server in this JVM, on a {@link MiniCluster}. There can be one at a time. */
final class MiniOozie implements AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofMinutes(45);
  private static final Set<WorkflowJob.Status> ENDED =
      EnumSet.of(
          WorkflowJob.Status.SUCCEEDED, WorkflowJob.Status.KILLED, WorkflowJob.Status.FAILED);
  private static final Set<CoordinatorAction.Status> ACTION_ENDED =
      EnumSet.of(
          CoordinatorAction.Status.SUCCEEDED,
          CoordinatorAction.Status.KILLED,
          CoordinatorAction.Status.FAILED,
          CoordinatorAction.Status.TIMEDOUT,
          CoordinatorAction.Status.SKIPPED);

  // Callbacks drive a workflow; the action checker only makes up for one that came too early.
  private static final String SETTINGS =
      """
      oozie.command.default.requeue.delay=200
      oozie.http.hostname=localhost
      oozie.launcher.default.max.attempts=1
      oozie.service.ActionCheckerService.action.check.delay=5
      oozie.service.ActionCheckerService.action.check.interval=1
      oozie.service.CoordMaterializeTriggerService.scheduling.interval=1
      oozie.service.HadoopAccessorService.hadoop.configurations=*=%s
      oozie.service.JPAService.create.db.schema=true
      oozie.service.JPAService.jdbc.url=jdbc:derby:memory:oozie;create=true
      oozie.service.ShareLibService.fail.fast.on.startup=true
      oozie.service.StatusTransitService.statusTransit.interval=2
      oozie.service.WorkflowAppService.system.libpath=/oozie/share/lib
      oozie.service.coord.input.check.requeue.interval=2000
      """;

  private final MiniCluster cluster;

  private MiniOozie(MiniCluster cluster) {
    this.cluster = cluster;
  }

  static MiniOozie start(MiniCluster cluster) throws Exception {
    Path home = cluster.folder().resolve("oozie");
    Map<String, String> settings = SiteFile.parse(SETTINGS.formatted(cluster.confFolder()));
    cluster.kerberos().ifPresent(kerberos -> settings.putAll(kerberos.oozieSettings()));
    OozieHome.install(home, settings);
    URI launcherJar = LauncherAM.class.getProtectionDomain().getCodeSource().getLocation().toURI();
    cluster.upload(Path.of(launcherJar), "/oozie/share/lib/lib_20200101000000/oozie/launcher.jar");
    System.setProperty("derby.stream.error.file", home.resolve("derby.log").toString());
    LocalOozie.start();
    return new MiniOozie(cluster);
  }

  /** Starts a workflow and returns its id. {@code nameNode} and {@code resourceManager} are set. */
  String submit(String appPath, Map<String, String> properties) throws OozieClientException {
    return LocalOozie.getClient().run(jobProperties(OozieClient.APP_PATH, appPath, properties));
  }

  /** Starts a workflow and waits for its end. */
  WorkflowJob run(String appPath, Map<String, String> properties) throws Exception {
    return await(submit(appPath, properties));
  }

  /** Waits until the workflow has succeeded, has failed or was killed. */
  WorkflowJob await(String id) throws Exception {
    return Await.until(TIMEOUT, () -> workflow(id), job -> ENDED.contains(job.getStatus()));
  }

  /** Does {@code oozie job -rerun} with {@code oozie.wf.rerun.failnodes}, and waits for the end. */
  WorkflowJob rerunFailedNodes(WorkflowJob job, Map<String, String> properties) throws Exception {
    Properties rerun = jobProperties(OozieClient.APP_PATH, job.getAppPath(), properties);
    rerun.setProperty(OozieClient.RERUN_FAIL_NODES, "true");
    LocalOozie.getClient().reRun(job.getId(), rerun);
    return await(job.getId());
  }

  WorkflowJob workflow(String id) throws OozieClientException {
    return LocalOozie.getClient().getJobInfo(id);
  }

  /** Every node that ran, in order; a sub-workflow's nodes follow the action that called it. */
  List<WorkflowAction> actions(WorkflowJob job) throws OozieClientException {
    List<WorkflowAction> actions = new ArrayList<>();
    for (WorkflowAction action : job.getActions()) {
      actions.add(action);
      if (action.getType().equals("sub-workflow") && action.getExternalId() != null) {
        actions.addAll(actions(workflow(action.getExternalId())));
      }
    }
    return actions;
  }

  /** What a user reads on a failed workflow: its kill node's message, or else its actions'. */
  String errorMessage(WorkflowJob job) {
    boolean killed = job.getStatus() == WorkflowJob.Status.KILLED;
    return job.getActions().stream()
        .filter(action -> action.getType().equals(":KILL:") == killed)
        .map(WorkflowAction::getErrorMessage)
        .filter(Objects::nonNull)
        .collect(joining("\n"));
  }

  /** One line for each of {@link #actions}, to describe a failed assertion. */
  String describe(WorkflowJob job) throws OozieClientException {
    return actions(job).stream().map(MiniOozie::describe).collect(joining("\n"));
  }

  private static String describe(WorkflowAction action) {
    long millis =
        action.getStartTime() == null || action.getEndTime() == null
            ? 0
            : Duration.between(action.getStartTime().toInstant(), action.getEndTime().toInstant())
                .toMillis();
    return "%s %s %s %d ms %s"
        .formatted(
            action.getId(),
            action.getType(),
            action.getStatus(),
            millis,
            Objects.toString(action.getErrorMessage(), ""));
  }

  /** Starts a coordinator and returns its id. */
  String submitCoordinator(String appPath, Map<String, String> properties)
      throws OozieClientException {
    return LocalOozie.getCoordClient()
        .run(jobProperties(OozieClient.COORDINATOR_APP_PATH, appPath, properties));
  }

  void killCoordinator(String id) throws OozieClientException {
    LocalOozie.getCoordClient().kill(id);
  }

  /** The actions materialised so far. The external id of each is that of its workflow. */
  List<CoordinatorAction> coordinatorActions(String id) throws OozieClientException {
    return LocalOozie.getCoordClient().getCoordJobInfo(id).getActions();
  }

  /** Waits for the end of a coordinator's action. They are numbered from 1. */
  CoordinatorAction awaitCoordinatorAction(String id, int number) throws Exception {
    Callable<Optional<CoordinatorAction>> probe =
        () ->
            coordinatorActions(id).stream()
                .filter(action -> action.getActionNumber() == number)
                .findFirst();
    return Await.until(
            TIMEOUT,
            probe,
            action -> action.isPresent() && ACTION_ENDED.contains(action.get().getStatus()))
        .orElseThrow();
  }

  @Override
  public void close() {
    LocalOozie.stop();
  }

  private Properties jobProperties(String pathKey, String appPath, Map<String, String> own) {
    Properties properties = new Properties();
    properties.setProperty(OozieClient.USER_NAME, System.getProperty("user.name"));
    properties.setProperty("nameNode", cluster.nameNode());
    properties.setProperty("resourceManager", cluster.resourceManager());
    properties.setProperty(pathKey, appPath);
    properties.putAll(own);
    return properties;
  }
}
