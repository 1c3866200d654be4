package io.dowser.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.algorithms.Command;
import io.dowser.algorithms.Dowser;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Result;
import io.dowser.algorithms.RunListener;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.StageCost;
import io.dowser.algorithms.internal.engine.Embedded;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.mapred.JobConf;
import org.junit.rules.TemporaryFolder;

/** A temporary folder in which a test writes tables and runs Dowser embedded. */
public final class Sandbox extends TemporaryFolder {
  /** What a run printed and noticed, and what its stages cost. */
  public record Outcome(List<String> rules, List<String> notices, List<StageCost> costs) {
    public List<String> stages() {
      return costs.stream().map(StageCost::stage).toList();
    }
  }

  /** Parsed once, since Hadoop's defaults take longer to read than a small job takes to run. */
  private static final Configuration DEFAULTS = defaults();

  private final Configuration conf = new Configuration(DEFAULTS);
  private int files;

  public Configuration conf() {
    return conf;
  }

  public Path path(String name) {
    return getRoot().toPath().resolve(name);
  }

  /** Writes a file, and returns its path. */
  public String write(String name, byte[] content) throws IOException {
    Files.createDirectories(path(name).getParent());
    return Files.write(path(name), content).toString();
  }

  public String write(String name, String content) throws IOException {
    return write(name, content.getBytes(UTF_8));
  }

  /** Writes CSV to a new file, and returns the settings of a command on it. */
  public Settings on(Command command, String csv) throws IOException {
    return Settings.of(command, write("table-" + files++ + ".csv", csv));
  }

  /**
   * Encodes a table, and returns its folder. Many runs on it then share the three encoding jobs.
   */
  public String encode(String csv) throws IOException {
    String folder = path("encoded-" + files).toString();
    run(on(Command.ENCODE, csv).with(Option.OUTPUT, folder));
    return folder;
  }

  public Outcome run(Settings settings) throws IOException {
    try (Result result = Dowser.run(conf, settings)) {
      return outcome(result, settings);
    }
  }

  /**
   * Stops a run after each of its stages and resumes it, and returns what the last attempt gave.
   */
  public Outcome runStoppingAfterEachStage(Settings settings) throws IOException {
    Settings resumed =
        settings
            .with(Option.OUTPUT, path("resumed-" + files++).toString())
            .with(Option.RESUME, true);
    for (int stops = 0; ; stops++) {
      RunListener stopper =
          new RunListener() {
            private boolean ranAStage;

            @Override
            public void stageProgress(String stage, double done) {
              ranAStage = true;
            }

            @Override
            public void stepStarted() {
              if (ranAStage) {
                throw new CancellationException();
              }
            }
          };
      try (Result result = Dowser.run(conf, resumed, stopper)) {
        assertThat(result.costs()).as("no stage runs twice").hasSize(stops);
        return outcome(result, settings);
      } catch (CancellationException stopped) {
        assertThat(new File(resumed.get(Option.OUTPUT), "_SUCCESS")).doesNotExist();
      }
    }
  }

  private static Outcome outcome(Result result, Settings settings) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    result.print(settings.get(Option.FORMAT), out);
    return new Outcome(out.toString(UTF_8).lines().toList(), result.notices(), result.costs());
  }

  /** Returns the content of a file in the project's examples. */
  public static String example(String name) throws IOException {
    return Files.readString(Path.of(System.getProperty("project.root"), "examples", name));
  }

  private static Configuration defaults() {
    Configuration conf = new JobConf();
    Embedded.useQuickFileSystem(conf);
    try {
      // Hadoop keeps the first local file system of a JVM, and an earlier test may have made a
      // stock one.
      FileSystem.closeAll();
      FileSystem.getLocal(conf);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return conf;
  }
}
