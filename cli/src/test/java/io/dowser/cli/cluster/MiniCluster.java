package io.dowser.cli.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.dowser.cli.oozie.SiteFile;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.mapreduce.v2.MiniMRYarnCluster;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.apache.hadoop.yarn.api.records.YarnApplicationState;
import org.apache.hadoop.yarn.server.resourcemanager.rmapp.RMApp;
import org.jspecify.annotations.Nullable;

/**
 * HDFS, YARN and a job history server in this JVM. Containers and clients are JVMs of their own
 * that see Hadoop's jars and nothing of the test class path.
 */
final class MiniCluster implements AutoCloseable {
  private static final String DAEMON_SETTINGS =
      """
      dfs.namenode.edits.noeditlogchannelflush=true
      yarn.nodemanager.disk-health-checker.enable=false
      yarn.nodemanager.container-monitor.enabled=false
      yarn.nodemanager.resource.memory-mb=16384
      yarn.minicluster.yarn.nodemanager.resource.memory-mb=16384
      yarn.resourcemanager.nodemanagers.heartbeat-interval-ms=100
      yarn.scheduler.capacity.maximum-am-resource-percent=1.0
      yarn.scheduler.minimum-allocation-mb=128
      """;
  private static final String CLIENT_SETTINGS =
      """
      dfs.replication=1
      dfs.client.block.write.locateFollowingBlock.initial.delay.ms=10
      dfs.client.block.write.locateFollowingBlock.retries=12
      mapreduce.framework.name=yarn
      mapreduce.client.completion.pollinterval=100
      mapreduce.client.progressmonitor.pollinterval=100
      mapreduce.client.submit.file.replication=1
      mapreduce.job.ubertask.enable=true
      mapreduce.map.maxattempts=1
      mapreduce.map.memory.mb=1024
      mapreduce.map.speculative=false
      mapreduce.reduce.maxattempts=1
      mapreduce.reduce.memory.mb=1024
      mapreduce.reduce.speculative=false
      mapreduce.task.io.sort.mb=16
      yarn.app.mapreduce.am.job.task.listener.thread-count=2
      yarn.app.mapreduce.am.command-opts=-Xmx800m
      yarn.app.mapreduce.am.resource.mb=1024
      yarn.app.mapreduce.am.scheduler.heartbeat.interval-ms=100
      yarn.client.application-client-protocol.poll-interval-ms=20
      """;
  private static final List<String> CHOSEN_AT_START =
      List.of(
          "fs.defaultFS",
          "mapreduce.jobhistory.address",
          "mapreduce.jobhistory.webapp.address",
          "yarn.app.mapreduce.am.staging-dir",
          "yarn.resourcemanager.address",
          "yarn.resourcemanager.scheduler.address",
          "yarn.resourcemanager.webapp.address");

  /**
   * What sets a cluster apart from the usual one.
   *
   * @param settings lines of {@code key=value} for the daemons
   */
  record Kind(int nodes, boolean secured, String settings) {
    static final Kind PLAIN = new Kind(1, false, "");
  }

  private final Path folder;
  private final @Nullable Kerberos kerberos;
  private final HadoopJvm jvm;
  private final Configuration conf = new Configuration();
  private final List<MiniDFSCluster> hdfs = new ArrayList<>();
  private final MiniMRYarnCluster yarn;

  private MiniCluster(Path folder, Kind kind, Path jars) throws Exception {
    this.folder = folder;
    // MiniYARNCluster takes its folder from nowhere else.
    System.setProperty("test.build.data", folder.toString());
    kerberos = kind.secured() ? new Kerberos(folder.resolve("kdc")) : null;
    jvm = new HadoopJvm(folder.resolve("jvm"), jars, kind.secured());
    HadoopJvm.setClusterDefault(jvm.home());
    yarn = new MiniMRYarnCluster("yarn", kind.nodes());

    SiteFile.parse(DAEMON_SETTINGS + kind.settings()).forEach(conf::set);
    clientSettings().forEach(conf::set);
    String oozieUser = kind.secured() ? Kerberos.DAEMON : System.getProperty("user.name");
    conf.set("hadoop.proxyuser." + oozieUser + ".hosts", "*");
    conf.set("hadoop.proxyuser." + oozieUser + ".groups", "*");
    conf.set("hadoop.tmp.dir", folder.resolve("tmp").toString());
    if (kerberos != null) {
      kerberos.daemonSettings().forEach(conf::set);
      UserGroupInformation.setConfiguration(conf);
    }
  }

  /** Starts in an empty folder, on the jars in the system property {@code hadoop.jars}. */
  static MiniCluster start(Path emptyFolder, Kind kind) throws Exception {
    requireLoopbackAlone();
    Path jars = Path.of(requireNonNull(System.getProperty("hadoop.jars"), "hadoop.jars is unset"));
    MiniCluster cluster = new MiniCluster(emptyFolder.toAbsolutePath(), kind, jars);
    try {
      Configuration conf = new Configuration(cluster.conf);
      FileSystem first = cluster.startHdfs();
      // With Kerberos the user is no superuser.
      first.setPermission(new org.apache.hadoop.fs.Path("/"), new FsPermission("1777"));
      FileSystem.setDefaultUri(conf, first.getUri());
      cluster.yarn.init(conf);
      cluster.yarn.start();
      cluster.writeClientConf(jars);
      if (!cluster.jvm.hasArchive()) {
        cluster.runWarmUpJob();
        cluster.jvm.dumpArchive();
      }
      return cluster;
    } catch (Exception e) {
      cluster.close();
      throw e;
    }
  }

  /** Starts one more HDFS. The first is the default file system. */
  FileSystem startHdfs() throws IOException {
    File files = folder.resolve("hdfs-" + hdfs.size()).toFile();
    MiniDFSCluster started = new MiniDFSCluster.Builder(new Configuration(conf), files).build();
    hdfs.add(started);
    return started.getFileSystem();
  }

  Optional<Kerberos> kerberos() {
    return Optional.ofNullable(kerberos);
  }

  /** A {@code JAVA_HOME} that can run Dowser. */
  Path javaHome() {
    return jvm.home();
  }

  MiniMRYarnCluster yarn() {
    return yarn;
  }

  Path folder() {
    return folder;
  }

  /** The folder of the clients' {@code *-site.xml} files. */
  Path confFolder() {
    return folder.resolve("conf");
  }

  FileSystem fileSystem() throws IOException {
    return hdfs.get(0).getFileSystem();
  }

  String nameNode() {
    return yarn.getConfig().get("fs.defaultFS");
  }

  String resourceManager() {
    return yarn.getConfig().get("yarn.resourcemanager.address");
  }

  /** Copies a local file or folder to the HDFS path {@code target}, and returns its URI. */
  String upload(Path source, String target) throws IOException {
    fileSystem()
        .copyFromLocalFile(
            new org.apache.hadoop.fs.Path(source.toUri()), new org.apache.hadoop.fs.Path(target));
    return nameNode() + target;
  }

  /** Creates or replaces a text file on HDFS. */
  void write(String path, String text) throws IOException {
    try (OutputStream out = fileSystem().create(new org.apache.hadoop.fs.Path(path))) {
      out.write(text.getBytes(UTF_8));
    }
  }

  /** Reads a text file on HDFS. */
  String read(String path) throws IOException {
    try (InputStream in = fileSystem().open(new org.apache.hadoop.fs.Path(path))) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  /** Every application that YARN has been given. */
  Collection<RMApp> applications() {
    return yarn.getResourceManager().getRMContext().getRMApps().values();
  }

  /** Waits for an application's end. Until then its status may read FAILED for a moment. */
  static FinalApplicationStatus awaitEnd(RMApp app) throws Exception {
    Set<YarnApplicationState> ends =
        EnumSet.of(
            YarnApplicationState.FINISHED,
            YarnApplicationState.FAILED,
            YarnApplicationState.KILLED);
    Await.until(Duration.ofMinutes(15), app::createApplicationState, ends::contains);
    return app.getFinalApplicationStatus();
  }

  /** The logs of all containers that the first node has run. */
  List<Path> containerLogs() throws IOException {
    List<Path> logs = new ArrayList<>();
    for (String logFolder :
        yarn.getNodeManager(0).getConfig().getStrings("yarn.nodemanager.log-dirs")) {
      try (Stream<Path> files = Files.walk(Path.of(logFolder))) {
        files.filter(file -> file.endsWith("syslog")).forEach(logs::add);
      }
    }
    return logs;
  }

  /** The command behind {@code hadoop jar}, for a test that needs the running process. */
  ProcessBuilder hadoopJarCommand(Path jar, String... arguments) {
    ProcessBuilder command = client("org.apache.hadoop.util.RunJar", jar.toString());
    // Unpacking is slow, and serves only jars with a lib folder.
    command.environment().put("HADOOP_CLIENT_SKIP_UNJAR", "true");
    command.command().addAll(List.of(arguments));
    return command;
  }

  /** Does what {@code hadoop jar} does, in a process of its own, and waits for it. */
  ProcessResult hadoopJar(Path jar, String... arguments) throws IOException, InterruptedException {
    return ProcessResult.run(hadoopJarCommand(jar, arguments), folder);
  }

  @Override
  public void close() {
    try {
      yarn.stop();
    } finally {
      hdfs.forEach(started -> started.shutdown(true));
      kerberos().ifPresent(Kerberos::close);
    }
  }

  private static void requireLoopbackAlone() throws SocketException {
    for (NetworkInterface device : Collections.list(NetworkInterface.getNetworkInterfaces())) {
      if (!device.isLoopback()) {
        throw new IllegalStateException(
            "YARN runs any command it is sent, so it starts only in a network namespace with"
                + " loopback alone. This one has "
                + device.getName());
      }
    }
  }

  private ProcessBuilder client(String... arguments) {
    ProcessBuilder command = jvm.command(confFolder(), arguments);
    kerberos().ifPresent(kdc -> command.environment().putAll(kdc.login()));
    return command;
  }

  private Map<String, String> clientSettings() throws IOException {
    Map<String, String> settings = SiteFile.parse(CLIENT_SETTINGS);
    if (kerberos != null) {
      settings.putAll(kerberos.clientSettings());
    }
    return settings;
  }

  private void writeClientConf(Path jars) throws IOException {
    Map<String, String> settings = clientSettings();
    CHOSEN_AT_START.forEach(key -> settings.put(key, yarn.getConfig().get(key)));
    String classPath = confFolder() + "," + jars + "/*";
    settings.put("yarn.application.classpath", classPath);
    settings.put("mapreduce.application.classpath", classPath);
    for (String site : List.of("core", "hdfs", "mapred", "yarn")) {
      Map<String, String> own = new TreeMap<>(settings);
      own.keySet().removeIf(key -> !siteOf(key).equals(site));
      SiteFile.write(confFolder().resolve(site + "-site.xml"), own);
    }
  }

  private static String siteOf(String key) {
    if (key.contains("mapreduce.")) {
      return "mapred";
    }
    if (key.startsWith("yarn.")) {
      return "yarn";
    }
    return key.startsWith("dfs.") ? "hdfs" : "core";
  }

  /** An identity job, which loads most of what any client, master or task loads. */
  private void runWarmUpJob() throws Exception {
    write("/warm-up/in", "row\n");
    Path job = folder.resolve("warm-up.xml");
    SiteFile.write(
        job,
        Map.of(
            "yarn.app.mapreduce.am.admin-command-opts",
                "--add-opens=java.base/java.lang=ALL-UNNAMED",
            "mapreduce.input.fileinputformat.inputdir", "/warm-up/in",
            "mapreduce.output.fileoutputformat.outputdir", "/warm-up-out"));
    ProcessBuilder submit = client("org.apache.hadoop.mapred.JobClient", "-submit", job.toString());
    ProcessResult.run(submit, folder).requireSuccess();
    RMApp app = applications().iterator().next();
    if (awaitEnd(app) != FinalApplicationStatus.SUCCEEDED) {
      throw new IOException("The warm-up job failed: " + app.getDiagnostics());
    }
  }
}
