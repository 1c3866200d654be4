package io.dowser.cli.cluster;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** What a finished process left behind. */
record ProcessResult(int status, String stdout, String stderr) {
  private static final Duration TIMEOUT = Duration.ofMinutes(45);

  /** Runs the command to its end, keeping its output in new files in {@code folder}. */
  static ProcessResult run(ProcessBuilder command, Path folder)
      throws IOException, InterruptedException {
    Path out = Files.createTempFile(folder, "process", ".out");
    Path err = Files.createTempFile(folder, "process", ".err");
    Process process = command.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    try {
      if (!process.waitFor(TIMEOUT.toSeconds(), TimeUnit.SECONDS)) {
        throw new IOException("The process still runs after " + TIMEOUT + "; see " + err);
      }
    } finally {
      process.destroyForcibly();
    }
    return new ProcessResult(process.exitValue(), Files.readString(out), Files.readString(err));
  }

  void requireSuccess() throws IOException {
    if (status != 0) {
      throw new IOException("The process failed: " + this);
    }
  }
}
