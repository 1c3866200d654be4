package io.dowser.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.algorithms.Command;
import io.dowser.algorithms.Dowser;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Result;
import io.dowser.algorithms.Settings;
import io.dowser.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.fs.LocalFileSystem;
import org.junit.Rule;
import org.junit.Test;

/** Who can read what Dowser writes to a local disk. */
public class PermissionsTest {
  private static final String PRIVATE = "rwx------";

  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void aStrictUmaskHoldsForEveryFile() throws Exception {
    runEachKindOfOutput("077");

    assertModes(sandbox.path("out"), PRIVATE, "rw-------");
    try (Stream<Path> all = Files.walk(sandbox.path("out/encode/_dowser"))) {
      assertThat(all).allSatisfy(path -> assertThat(mode(path)).endsWith("------"));
    }
  }

  @Test
  public void aGenerousUmaskHoldsForTheResultsAlone() throws Exception {
    runEachKindOfOutput("002");

    assertModes(sandbox.path("out"), "rwxrwxr-x", "rw-rw-r--");
  }

  @Test
  public void hadoopsSettingStillNarrowsTheLocalMode() throws IOException {
    sandbox.conf().set("fs.permissions.umask-mode", "077");

    sandbox.run(
        sandbox
            .on(Command.ENCODE, "a\n1\n")
            .with(Option.OUTPUT, sandbox.path("out/table").toString()));

    assertModes(sandbox.path("out"), PRIVATE, "rw-------");
  }

  @Test
  public void aRunOfTheFirstReleaseIsClosedToOthersWhenItIsResumed() throws IOException {
    Settings settings =
        sandbox.on(Command.FD, "a\n1\n").with(Option.OUTPUT, sandbox.path("out").toString());
    sandbox.run(settings);
    Path own = sandbox.path("out/_dowser");
    Files.setPosixFilePermissions(own, PosixFilePermissions.fromString("rwxr-xr-x"));

    sandbox.run(settings.with(Option.RESUME, true));

    assertThat(mode(own)).isEqualTo(PRIVATE);
  }

  @Test
  public void theShuffleIsPrivateEvenWhereHadoopCannotUseTheScratchFolder() throws IOException {
    Path hadoop = sandbox.newFolder("hadoop").toPath();
    sandbox.conf().set("hadoop.tmp.dir", hadoop.toString());
    for (String name : List.of("plain", "with space", "with,comma")) {
      Path scratch = sandbox.newFolder(name).toPath();
      Settings settings = sandbox.on(Command.FD, "a\n1\n").with(Option.SCRATCH, scratch.toString());

      try (Result result = Dowser.run(sandbox.conf(), settings);
          Stream<Path> inScratch = Files.list(scratch);
          Stream<Path> inHadoop = Files.list(hadoop)) {
        assertThat(result.count()).isPositive();
        assertThat(Stream.concat(inScratch, inHadoop))
            .hasSize(name.equals("plain") ? 1 : 2)
            .allSatisfy(folder -> assertThat(mode(folder)).isEqualTo(PRIVATE));
      }

      assertThat(hadoop).isEmptyDirectory();
    }
  }

  private void runEachKindOfOutput(String umask) throws Exception {
    sandbox.write("t.csv", "a,b\n1,x\n2,x\n3,y,z\n");
    Process process =
        ForkedDowser.start(
            sandbox.getRoot().toPath(),
            umask,
            List.of("-XX:TieredStopAtLevel=1"),
            "encode t.csv --bad-rows skip --output out/encode",
            "profile - --output out/piped/profile",
            "check out/piped/profile out/encode --output out/check",
            "primitive gen-ev-set out/encode --output out/primitive/evidence",
            "deploy out/deploy",
            // A program may have opened Hadoop's own local file system before it calls Dowser.
            "ucc out/encode --output out/stock -Dfs.file.impl.disable.cache=true -Dfs.file.impl="
                + LocalFileSystem.class.getName());
    process.getOutputStream().write("a,b\n1,x\n2,x\n".getBytes(UTF_8));
    ForkedDowser.awaitSuccess(process);
  }

  private static void assertModes(Path path, String ofFolders, String ofFiles) throws IOException {
    if (path.endsWith("_dowser")) {
      assertThat(mode(path)).as(path.toString()).isEqualTo(PRIVATE);
    } else if (Files.isDirectory(path)) {
      assertThat(mode(path)).as(path.toString()).isEqualTo(ofFolders);
      try (Stream<Path> children = Files.list(path)) {
        for (Path child : children.toList()) {
          assertModes(child, ofFolders, ofFiles);
        }
      }
    } else {
      assertThat(mode(path)).as(path.toString()).isEqualTo(ofFiles);
    }
  }

  private static String mode(Path path) throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(path));
  }
}
