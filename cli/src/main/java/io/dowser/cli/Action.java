package io.dowser.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import org.apache.hadoop.conf.Configuration;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** What a command does with its parsed arguments. */
interface Action {
  /** Hadoop's settings, the stream for results, and the stream for all else. */
  record Environment(Configuration conf, OutputStream out, PrintStream err) {}

  /** Returns the command's name, help and arguments, with this action as its user object. */
  CommandSpec spec();

  /** Returns the exit status. */
  int run(ParseResult arguments, Environment environment) throws IOException;
}
