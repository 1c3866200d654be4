package io.dowser.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;

/** What one call of the command line printed, and its exit status. */
record Invocation(int status, String out, String err) {
  static Invocation of(String... args) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status = new DowserTool(out, new PrintStream(err, true, UTF_8)).run(args);
    return new Invocation(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Returns the lines of standard output of a call that must have succeeded. */
  List<String> lines() {
    assertThat(status).as(err).isZero();
    return out.lines().toList();
  }

  void assertRefused(String... words) {
    assertThat(status).as(err).isEqualTo(2);
    assertThat(out).isEmpty();
    assertThat(err.lines().filter(line -> !line.matches("\\d+:\\d\\d .*")))
        .singleElement()
        .asString()
        .startsWith("dowser: ")
        .contains(words);
  }
}
