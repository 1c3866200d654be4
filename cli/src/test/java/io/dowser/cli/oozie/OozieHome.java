package io.dowser.cli.oozie;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The folder from which Oozie's services read their settings. */
public final class OozieHome {
  // The other stock executors need Hive, Pig and more on the class path.
  private static final List<String> EXECUTORS =
      List.of(
          "org.apache.oozie.action.decision.DecisionActionExecutor",
          "org.apache.oozie.action.hadoop.FsActionExecutor",
          "org.apache.oozie.action.hadoop.JavaActionExecutor",
          "org.apache.oozie.action.hadoop.MapReduceActionExecutor",
          "org.apache.oozie.action.oozie.SubWorkflowActionExecutor");

  // Oozie replaces the JVM's log4j settings, by default with ones that print DEBUG lines.
  private static final String LOG_FILE = "quiet-log4j.properties";
  private static final String LOG_SETTINGS =
      """
      log4j.rootLogger=WARN, console
      log4j.logger.org.apache.hadoop.yarn.server.nodemanager.DefaultContainerExecutor=ERROR
      log4j.appender.console=org.apache.log4j.ConsoleAppender
      log4j.appender.console.layout=org.apache.log4j.PatternLayout
      log4j.appender.console.layout.ConversionPattern=%d{HH:mm:ss.SSS} %p %c{1}: %m%n
      """;

  private OozieHome() {}

  /** Fills the folder and makes it this JVM's Oozie home. */
  public static void install(Path home, Map<String, String> settings) throws IOException {
    Map<String, String> site = new TreeMap<>(settings);
    site.put("oozie.service.ActionService.executor.classes", String.join(",", EXECUTORS));
    SiteFile.write(home.resolve("conf/oozie-site.xml"), site);
    Files.createDirectories(home.resolve("conf/action-conf"));
    Files.createDirectories(home.resolve("conf/hadoop-conf"));
    Files.writeString(home.resolve("conf").resolve(LOG_FILE), LOG_SETTINGS);
    System.setProperty("oozie.log4j.file", LOG_FILE);
    System.setProperty("oozie.home.dir", home.toAbsolutePath().toString());
  }
}
