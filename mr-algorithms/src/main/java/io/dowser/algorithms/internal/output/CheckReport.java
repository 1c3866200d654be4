package io.dowser.algorithms.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.algorithms.CheckedRule;
import io.dowser.algorithms.Column;
import io.dowser.algorithms.Format;
import io.dowser.algorithms.internal.rule.Rule;
import io.dowser.algorithms.internal.rule.Spelling;
import io.dowser.algorithms.internal.rule.file.Rules;
import io.dowser.avro.RuleResult;
import io.dowser.avro.internal.Answer;
import io.dowser.avro.internal.CheckSummary;
import io.dowser.avro.internal.Offence;
import io.dowser.avro.internal.RuleVerdict;
import io.dowser.avro.internal.ShownRow;
import io.dowser.internal.Messages;
import io.dowser.job.RecordFiles;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Prints the outcome of a check: for a person, as JSON Lines, or as a table of the offending rows.
 */
public final class CheckReport {
  /** The offending rows that are printed for each rule. */
  public static final int SHOWN_OFFENDERS = 3;

  private final Configuration conf;
  private final Answer answer;
  private final CheckSummary summary;

  /** A verdict with its rule read, and the positions of the rule's columns. */
  private record Checked(RuleVerdict verdict, Rule rule, List<Integer> columns, long rows) {
    double error() {
      return (double) verdict.getViolations()
          / Math.max(1, rule.unit().isPairs() ? rows * (rows - 1) : rows);
    }

    List<Offence> shown() {
      return verdict
          .getOffences()
          .subList(0, Math.min(SHOWN_OFFENDERS, verdict.getOffences().size()));
    }
  }

  public CheckReport(Configuration conf, Answer answer) {
    this.conf = conf;
    this.answer = answer;
    this.summary = answer.getCheck();
  }

  public void print(Format format, OutputStream out) throws IOException {
    Writer writer = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
    if (format == Format.JUNIT) {
      JunitReport.write(findings(), writer);
      return;
    }
    SortedSet<Integer> used = new TreeSet<>();
    forEach(
        checked -> {
          used.addAll(checked.columns());
          writer.write(format == Format.TEXT ? text(checked) : json(checked));
        });
    if (format == Format.TEXT) {
      writer.write(
          "%s on %s, with nulls %s and max-error %s.\nTypes: %s.\n"
              .formatted(
                  tally(),
                  Messages.count(summary.getRows(), "row"),
                  summary.getNulls(),
                  summary.getMaxError(),
                  used.isEmpty()
                      ? "no rule names a column"
                      : used.stream()
                          .map(column -> name(column) + " " + summary.getTypes().get(column))
                          .collect(Collectors.joining(", "))));
    }
    writer.flush();
  }

  public List<Finding> findings() throws IOException {
    List<Finding> findings = new ArrayList<>();
    forEach(
        checked ->
            findings.add(
                new Finding(checked.rule(), checked.verdict(), amount(checked), text(checked))));
    return findings;
  }

  /** Returns one line that says how many rules fail, and names the first with an offending row. */
  public String headline() throws IOException {
    List<String> first = new ArrayList<>();
    forEach(
        checked -> {
          if (first.isEmpty() && !checked.verdict().getHolds()) {
            first.add(
                ". The first is "
                    + checked.rule().dependency()
                    + ": "
                    + amount(checked)
                    + (checked.shown().isEmpty()
                        ? ""
                        : ", as at " + place(checked.shown().get(0).getRow())));
          }
        });
    return tally() + String.join("", first) + ".";
  }

  /** Writes, as CSV, at most n offending rows of each rule. */
  public void writeOffenders(int limit, OutputStream out) throws IOException {
    Writer writer = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
    writer.write(
        Csv.line(
            Stream.concat(
                Stream.of("_rule", "_file", "_line", "_other_file", "_other_line"),
                answer.getColumns().stream())));
    forEach(
        checked -> {
          for (Offence offence : checked.verdict().getOffences().stream().limit(limit).toList()) {
            ShownRow other = offence.getPartner();
            Stream<String> places =
                Stream.of(
                    checked.verdict().getRule(),
                    offence.getRow().getFile(),
                    "" + offence.getRow().getLine(),
                    other == null ? "" : other.getFile(),
                    other == null ? "" : "" + other.getLine());
            writer.write(
                Csv.line(
                    Stream.concat(
                        places,
                        offence.getRow().getValues().stream()
                            .map(value -> value == null ? "" : value))));
          }
        });
    writer.flush();
  }

  /** Writes each rule's verdict as an Avro record. */
  public void writeAvro(OutputStream out) throws IOException {
    try (AvroResults results = new AvroResults(out)) {
      forEach(
          checked -> {
            RuleResult result = AvroResults.record(checked.rule(), checked.error(), null);
            result.setHolds(checked.verdict().getHolds());
            results.add(result);
          });
    }
  }

  /** Streams the verdicts as the library's values. */
  public void forEachVerdict(Consumer<? super CheckedRule> action) throws IOException {
    forEach(
        checked ->
            action.accept(
                new CheckedRule(
                    checked.rule().dependency(),
                    checked.verdict().getHolds(),
                    checked.verdict().getViolations(),
                    checked.rule().unit().isPairs()
                        ? CheckedRule.Unit.PAIRS
                        : CheckedRule.Unit.ROWS,
                    checked.error(),
                    checked.verdict().getOffences().stream()
                        .map(
                            each ->
                                new CheckedRule.Offender(
                                    row(each.getRow()),
                                    Optional.ofNullable(each.getPartner()).map(this::row)))
                        .toList())));
  }

  private CheckedRule.Row row(ShownRow row) {
    Map<String, @Nullable String> values = new LinkedHashMap<>();
    answer.getColumns().forEach(name -> values.put(name, row.getValues().get(values.size())));
    return new CheckedRule.Row(row.getFile(), row.getLine(), Collections.unmodifiableMap(values));
  }

  private void forEach(RecordFiles.Visitor<Checked> visitor) throws IOException {
    RecordFiles.forEach(
        conf,
        answer.getFiles().stream().map(Path::new).toList(),
        RuleVerdict.class,
        verdict -> {
          Rule rule = Rules.parse(verdict.getRule());
          List<Integer> columns = rule.names().stream().map(answer.getColumns()::indexOf).toList();
          visitor.visit(
              new Checked(
                  verdict,
                  rule,
                  columns,
                  Objects.requireNonNullElse(verdict.getRows(), summary.getRows())));
        });
  }

  public String tally() {
    return summary.getFailed() == 0
        ? (answer.getRules() == 1
            ? "The rule holds"
            : "All " + Messages.count(answer.getRules(), "rule") + " hold")
        : summary.getFailed()
            + " of "
            + Messages.count(answer.getRules(), "rule")
            + (summary.getFailed() == 1 ? " fails" : " fail");
  }

  private String text(Checked checked) {
    StringBuilder text =
        new StringBuilder(checked.verdict().getHolds() ? "holds  " : "FAILS  ")
            .append(checked.rule().dependency());
    text.append(
            checked.verdict().getViolations() == 0
                ? ""
                : "  # " + amount(checked) + ", error " + Spelling.share(checked.error()))
        .append('\n');
    for (Offence offence : checked.shown()) {
      ShownRow other = offence.getPartner();
      text.append("  ")
          .append(place(offence.getRow()))
          .append("  ")
          .append(cells(offence.getRow(), checked.columns()));
      if (checked.rule().dependent().isPresent()) {
        text.append("; its group mostly has ")
            .append(
                cells(
                    other,
                    List.of(answer.getColumns().indexOf(checked.rule().dependent().get().name()))))
            .append(", as at ")
            .append(place(other));
      } else if (checked.rule().isKey()) {
        text.append("; repeats ").append(place(other));
      } else if (other != null) {
        text.append("; against ")
            .append(place(other))
            .append("  ")
            .append(cells(other, checked.columns()));
      }
      text.append('\n');
    }
    for (String name : checked.verdict().getOrderedNulls()) {
      text.append("  Nulls in ")
          .append(Column.named(name))
          .append(" are among the offenders: with nulls equal, a null is less than every value.")
          .append(
              checked.rule().unit() == Rule.Unit.ONE_ROW
                  ? " Add a predicate != null to leave them out.\n"
                  : " With nulls distinct it has no order.\n");
    }
    return text.toString();
  }

  /** A row that breaks a rule on one row does so in a pair with each other row. */
  private String amount(Checked checked) {
    long violations = checked.verdict().getViolations();
    if (checked.rule().unit() == Rule.Unit.ONE_ROW) {
      return Messages.count(violations / Math.max(1, checked.rows() - 1), "row");
    }
    long surplus = checked.rule().rowsOutOfBounds(checked.rows());
    if (surplus != 0) {
      return Messages.count(checked.rows(), "row")
          + ", "
          + Messages.digits(violations)
          + (surplus < 0 ? " too few" : " too many");
    }
    return Messages.count(violations, checked.rule().unit().isPairs() ? "pair" : "row");
  }

  private String cells(ShownRow row, List<Integer> columns) {
    return columns.stream()
        .map(column -> name(column) + "=" + value(row, column, Messages::cell))
        .collect(Collectors.joining(", "));
  }

  private String value(ShownRow row, int column, UnaryOperator<String> quoting) {
    String value = row.getValues().get(column);
    boolean plain =
        summary.getTypes().get(column).startsWith("number")
            && value != null
            && !value.endsWith("Infinity");
    return value == null ? "null" : plain ? value : quoting.apply(value);
  }

  private String json(Checked checked) {
    Function<IntFunction<String>, String> byColumn =
        value ->
            checked.columns().stream()
                .map(column -> name(column).toJson() + ":" + value.apply(column))
                .collect(Collectors.joining(",", "{", "}"));
    Function<ShownRow, String> fields =
        row ->
            "{\"file\":"
                + Messages.quoted(row.getFile())
                + ",\"line\":"
                + row.getLine()
                + ",\"values\":"
                + byColumn.apply(column -> value(row, column, Messages::quoted));
    return checked.rule().appendJson(new StringBuilder())
        + ",\"holds\":"
        + checked.verdict().getHolds()
        + ",\"violations\":"
        + checked.verdict().getViolations()
        + ",\"unit\":"
        + (checked.rule().unit().isPairs() ? "\"pairs\"" : "\"rows\"")
        + ",\"error\":"
        + Spelling.number(checked.error())
        + (checked.rule().where().isPresent() || checked.rule().unit() == Rule.Unit.ROW_COUNT
            ? ",\"rows\":" + checked.rows()
            : "")
        + ",\"nulls\":"
        + Messages.quoted(summary.getNulls())
        + ",\"types\":"
        + byColumn.apply(column -> Messages.quoted(summary.getTypes().get(column)))
        + (checked.verdict().getOrderedNulls().isEmpty()
            ? ""
            : checked.verdict().getOrderedNulls().stream()
                .map(Messages::quoted)
                .collect(Collectors.joining(",", ",\"orderedNulls\":[", "]")))
        + checked.shown().stream()
            .map(
                offence ->
                    fields.apply(offence.getRow())
                        + (offence.getPartner() == null
                            ? ""
                            : ",\"other\":" + fields.apply(offence.getPartner()) + "}")
                        + "}")
            .collect(Collectors.joining(",", ",\"offenders\":[", "]}\n"));
  }

  private Column name(int column) {
    return Column.named(answer.getColumns().get(column));
  }

  private static String place(ShownRow row) {
    return row.getFile() + ":" + row.getLine();
  }
}
