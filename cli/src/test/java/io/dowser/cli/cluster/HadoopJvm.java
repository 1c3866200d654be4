package io.dowser.cli.cluster;

import static java.util.stream.Collectors.joining;

import io.dowser.cli.ClassJar;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.io.SecureIOUtils;

/**
 * A {@code JAVA_HOME} for containers and clients, whose {@code bin/java} starts from a class data
 * archive of Hadoop. It is a script because the archived jars must lead the class path, and YARN
 * puts a container's working folder there.
 *
 * <p>Until the archive exists, each JVM records the classes it loads. The archive is kept beside
 * Hadoop's jars, where later runs find it.
 */
final class HadoopJvm {
  private static final Path REAL_JAVA = Path.of(System.getProperty("java.home"), "bin", "java");
  private static final String SCRIPT =
      """
      #!/bin/sh
      export CLASSPATH='%s'"${CLASSPATH:+:$CLASSPATH}"
      archive='%s'
      if [ -f "$archive" ]; then
        sharing=-XX:SharedArchiveFile=$archive
      else
        sharing=-XX:DumpLoadedClassList='%s'/$$
      fi
      exec '%s' "$sharing" -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:-UsePerfData -Xms256m \\
        -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote %s "$@"
      """;

  private final Path home;
  private final Path classLists;
  private final Path archive;
  private final String classPath;

  HadoopJvm(Path home, Path hadoopJars, boolean secured) throws IOException {
    this.home = home;
    List<Path> jars = new ArrayList<>(list(hadoopJars));
    if (secured) {
      jars.add(0, ClassJar.write(home.getParent(), SecureIOUtils.class));
    }
    classPath = jars.stream().map(Path::toString).collect(joining(":"));
    classLists = Files.createDirectories(home.resolveSibling("class-lists"));
    archive =
        secured
            ? home.resolveSibling("classes.jsa")
            : Path.of(hadoopJars + "-" + fingerprint(jars) + ".jsa");
    Files.createDirectories(java().getParent());
    Files.writeString(
        java(), SCRIPT.formatted(classPath, archive, classLists, REAL_JAVA, kdcOption()));
    Files.setPosixFilePermissions(java(), PosixFilePermissions.fromString("rwxr-xr-x"));
  }

  Path home() {
    return home;
  }

  /** Makes a folder the {@code JAVA_HOME} of every container that does not ask for another. */
  static void setClusterDefault(Path home) throws IOException {
    Path link = Path.of(System.getenv("CLUSTER_JAVA_LINK"));
    Files.delete(link);
    Files.createSymbolicLink(link, home);
  }

  /** A command whose class path is Hadoop's jars and {@code confFolder}. */
  ProcessBuilder command(Path confFolder, String... arguments) {
    ProcessBuilder command = new ProcessBuilder(java().toString());
    command.command().addAll(List.of(arguments));
    command.environment().put("CLASSPATH", confFolder.toString());
    return command;
  }

  boolean hasArchive() {
    return Files.exists(archive);
  }

  /** Archives the classes that were loaded so far. */
  void dumpArchive() throws IOException, InterruptedException {
    Set<String> classes = new LinkedHashSet<>();
    for (Path list : list(classLists)) {
      String text = Files.readString(list);
      // A JVM that still runs may be in mid-line, and ids are unique only within one list.
      text.substring(0, text.lastIndexOf('\n') + 1)
          .lines()
          .forEach(line -> classes.add(line.replaceFirst(" id: .*", "")));
    }
    Path partial = home.resolve("partial.jsa");
    ProcessBuilder dump =
        new ProcessBuilder(
            REAL_JAVA.toString(),
            "-Xshare:dump",
            "-XX:SharedClassListFile=" + Files.write(home.resolve("classes"), classes),
            "-XX:SharedArchiveFile=" + partial,
            "-cp",
            classPath);
    ProcessResult.run(dump, home).requireSuccess();
    // Another test class may have been quicker.
    Files.move(partial, archive, StandardCopyOption.ATOMIC_MOVE);
  }

  /** The option that tells another JVM where the KDC is, if there is one. */
  static String kdcOption() {
    String file = System.getProperty("java.security.krb5.conf");
    return file == null ? "" : "-Djava.security.krb5.conf=" + file;
  }

  private Path java() {
    return home.resolve("bin/java");
  }

  /** The JVM silently ignores an archive once a jar or the JDK has changed. */
  private static String fingerprint(List<Path> jars) throws IOException {
    StringBuilder state = new StringBuilder(Runtime.version().toString());
    for (Path jar : jars) {
      state.append(jar).append(Files.getLastModifiedTime(jar));
    }
    return Integer.toHexString(state.toString().hashCode());
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }
}
