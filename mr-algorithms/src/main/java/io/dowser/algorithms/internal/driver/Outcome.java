package io.dowser.algorithms.internal.driver;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.algorithms.Command;
import io.dowser.algorithms.Format;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.internal.OptionRules;
import io.dowser.algorithms.internal.check.CheckReport;
import io.dowser.algorithms.internal.export.Printout;
import io.dowser.algorithms.internal.rank.Rankings;
import io.dowser.algorithms.internal.report.Findings;
import io.dowser.algorithms.internal.report.Summary;
import io.dowser.algorithms.internal.results.RuleVisitor;
import io.dowser.algorithms.internal.results.StoredRules;
import io.dowser.avro.internal.Answer;
import io.dowser.avro.internal.Checkpoint;
import java.io.IOException;
import java.io.OutputStream;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** What a finished run has found, in each form that is printed or kept. */
public final class Outcome {
  private final Configuration conf;
  private final Settings settings;
  private final Checkpoint last;
  private final @Nullable Answer answer;

  public Outcome(Configuration conf, Settings settings, Checkpoint last) {
    this.conf = conf;
    this.settings = settings;
    this.last = last;
    this.answer = last.getAnswer();
  }

  static boolean isRanked(Settings settings) {
    return settings.command() == Command.PROFILE || settings.has(Option.TOP);
  }

  /** Streams the complete list of a discovery. */
  public void forEach(RuleVisitor visitor) throws IOException {
    StoredRules.forEach(conf, answer, visitor);
  }

  /** Streams the rules that a ranking prints. There are none if the run has no ranking. */
  public void forEachRanked(RuleVisitor visitor) throws IOException {
    if (isRanked(settings)) {
      Rankings.forEachPrinted(Rankings.read(conf, last.getAnswer()), visitor);
    }
  }

  /** Prints what the command prints. */
  public void print(Format format, OutputStream out) throws IOException {
    OptionRules.checkFormat(settings.command(), format);
    if (settings.command() == Command.CHECK) {
      checkReport().print(format, out);
    } else if (settings.command() == Command.PROFILE && format == Format.TEXT) {
      out.write(new Summary(profile()).toString().getBytes(UTF_8));
      out.flush();
    } else {
      print(isRanked(settings) ? this::forEachRanked : this::forEach, format, out);
    }
  }

  void print(Printout.Rules rules, Format format, OutputStream out) throws IOException {
    Printout.print(rules, format, settings, answer != null && answer.getErrorBase() > 0, out);
  }

  CheckReport checkReport() {
    return new CheckReport(conf, last.getAnswer());
  }

  Findings profile() throws IOException {
    return new Findings(
        settings, Driver.table(conf, settings, last), last, Rankings.read(conf, last.getAnswer()));
  }
}
