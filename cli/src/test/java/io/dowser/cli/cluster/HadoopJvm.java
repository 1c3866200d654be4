package io.dowser.cli.cluster;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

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
      exec '%s' "$sharing" -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:-UsePerfData -Xms128m "$@"
      """;

  private final Path home;
  private final Path classLists;
  private final Path archive;
  private final String classPath;

  HadoopJvm(Path home, Path hadoopJars) throws IOException {
    this.home = home;
    List<Path> jars = list(hadoopJars);
    classPath = jars.stream().map(Path::toString).collect(joining(":"));
    classLists = Files.createDirectories(home.resolve("class-lists"));
    archive = Path.of(hadoopJars + "-" + fingerprint(jars) + ".jsa");
    Files.createDirectories(java().getParent());
    Files.writeString(java(), SCRIPT.formatted(classPath, archive, classLists, REAL_JAVA));
    Files.setPosixFilePermissions(java(), PosixFilePermissions.fromString("rwxr-xr-x"));
  }

  Path home() {
    return home;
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
    Path partial = Path.of(archive + ".partial");
    ProcessBuilder dump =
        new ProcessBuilder(
            REAL_JAVA.toString(),
            "-Xshare:dump",
            "-XX:SharedClassListFile=" + Files.write(home.resolve("classes"), classes),
            "-XX:SharedArchiveFile=" + partial,
            "-cp",
            classPath);
    ProcessResult.run(dump, home).requireSuccess();
    Files.move(partial, archive);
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
