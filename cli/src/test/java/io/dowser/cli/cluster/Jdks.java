package io.dowser.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import java.util.spi.ToolProvider;

/** The Javas of a cluster whose default is too old. */
final class Jdks {
  /** What Hadoop's containers need. */
  private static final String MODULES =
      "java.se,jdk.management,jdk.security.auth,jdk.security.jgss,jdk.unsupported";

  private Jdks() {}

  /** A real Java 8 or 11, if the system property {@code old.java} names one. */
  static Optional<Path> old() {
    return Optional.of(System.getProperty("old.java", ""))
        .filter(home -> !home.isEmpty())
        .map(Path::of);
  }

  /** Makes a {@code JAVA_HOME} that starts the real old Java, or else one on which nothing runs. */
  static Path tooOld(Path home) throws IOException {
    Path java = Files.createDirectories(home.resolve("bin")).resolve("java");
    String script =
        old()
            .map(real -> "exec '%s/bin/java' %s \"$@\"".formatted(real, HadoopJvm.kdcOption()))
            .orElse("echo 'This Java is too old.' >&2; exit 1");
    Files.writeString(java, "#!/bin/sh\n" + script + "\n");
    Files.setPosixFilePermissions(java, PosixFilePermissions.fromString("rwxr-xr-x"));
    return home;
  }

  /** Makes a small, real copy of the running JDK. */
  static Path linked(Path home) {
    ToolProvider jlink = ToolProvider.findFirst("jlink").orElseThrow();
    assertThat(jlink.run(System.out, System.err, "--add-modules", MODULES, "--output", "" + home))
        .isZero();
    return home;
  }

  /** Packs a JDK as vendors do, with one folder at the top. The name's end picks the format. */
  static Path pack(Path home, String name) throws IOException, InterruptedException {
    Path parent = home.getParent();
    ProcessBuilder tar = new ProcessBuilder("tar", "-caf", name, home.getFileName().toString());
    ProcessResult.run(tar.directory(parent.toFile()), parent).requireSuccess();
    return parent.resolve(name);
  }
}
