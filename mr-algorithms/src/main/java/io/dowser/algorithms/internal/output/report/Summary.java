package io.dowser.algorithms.internal.output.report;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.internal.discovery.ranking.Rankings;
import io.dowser.algorithms.internal.discovery.ranking.SearchLimits;
import io.dowser.algorithms.internal.output.TextPrinter;
import io.dowser.avro.Section;
import io.dowser.avro.internal.Offence;
import io.dowser.avro.internal.RankedRule;
import io.dowser.avro.internal.Ranking;
import io.dowser.internal.Messages;
import io.dowser.kernel.Nulls;
import io.dowser.table.Table;
import java.util.ArrayList;
import java.util.List;

/** A profile for the terminal. All but the rules is comment, so the whole is a rule file. */
public final class Summary {
  /** The column at which the remarks of a short rule begin. */
  private static final int REMARKS_AT = 40;

  private static final int WIDTH = 80;

  private final ProfileResult findings;
  private final StringBuilder text = new StringBuilder();

  public Summary(ProfileResult findings) {
    this.findings = findings;
    Table table = findings.table();
    comment(
        ProfileResult.plain(findings.name())
            + ": "
            + Messages.count(table.rows(), "row")
            + ", "
            + Messages.count(table.columnCount(), "column")
            + duplicates());
    if (table.nulls() == Nulls.DISTINCT) {
      text.append("set nulls distinct\n");
    }
    if (table.description().getVerbatim()) {
      text.append("set types text\n");
    }
    for (Section section : Section.values()) {
      section(section);
    }
    heading("Found " + findings.found());
    comment(
        "Searched up to --limit "
            + findings.limits()
            + " --max-error "
            + SearchLimits.maxError(findings.settings()).toPlainString()
            + ".");
    comment(
        findings.settings().has(Option.OUTPUT)
            ? "Raise a limit for longer rules. See report.html and rules.txt in "
                + ProfileResult.plain(findings.settings().get(Option.OUTPUT))
                + "."
            : "Raise a limit for longer rules. --output DIR keeps them all, with a report.");
  }

  @Override
  public String toString() {
    return text.toString();
  }

  private String duplicates() {
    Ranking ranking = findings.ranking();
    return ranking.getDuplicates() == 0
        ? ""
        : ", "
            + Messages.count(ranking.getDuplicates(), "duplicate row")
            + " ("
            + repeat(ranking.getDuplicateExamples().get(0).getShown())
            + ")";
  }

  private void section(Section section) {
    List<Rankings.Entry> rules = findings.rules(section);
    List<Rankings.Entry> printed =
        rules.stream().filter(entry -> entry.rank().getPrinted()).toList();
    if (rules.isEmpty() && section != Section.KEY) {
      return;
    }
    heading(
        ProfileResult.title(section)
            + (section == Section.EQUIVALENT ? " (other rules name the first of each set)" : "")
            + (printed.size() < rules.size() ? ": top " + printed.size() : ""));
    if (rules.isEmpty()) {
      comment(findings.whyNoKey());
    }
    for (Rankings.Entry entry : printed) {
      RankedRule rule = entry.rank();
      text.append(rule.getRule())
          .append(" ".repeat(Math.max(2, REMARKS_AT - rule.getRule().length())));
      comment(String.join(", ", remarks(entry)));
      if (section == Section.NEAR_FD) {
        comment(
            "  "
                + contradiction(
                    entry.rule().dependent().orElseThrow().name(),
                    rule.getExamples().get(0).getShown()));
      }
    }
  }

  private List<String> remarks(Rankings.Entry entry) {
    RankedRule rule = entry.rank();
    List<String> remarks = new ArrayList<>(TextPrinter.remarks(rule.getScore()));
    String offending = Messages.count(findings.offendingRows(rule), "row") + " off";
    switch (rule.getScore().getSection()) {
      case CONSTANT -> {
        Column column = entry.rule().dependent().orElseThrow();
        return List.of(
            "always "
                + (findings.showsValues()
                    ? findings.value(
                        findings.ranking().getFirstRows().get(0), column.name(), Messages::cell)
                    : "the same"));
      }
      case NEAR_KEY ->
          remarks.set(0, offending + " (" + repeat(rule.getExamples().get(0).getShown()) + ")");
      case NEAR_FD -> remarks.add(offending);
      default -> {}
    }
    return remarks;
  }

  private String repeat(Offence rows) {
    return findings.place(rows.getRow()) + " repeats " + findings.place(rows.getPartner());
  }

  private String contradiction(String rhs, Offence rows) {
    return findings.showsValues()
        ? "%s has %s, not %s"
            .formatted(
                findings.place(rows.getRow()),
                findings.value(rows.getRow(), rhs, Messages::cell),
                findings.value(rows.getPartner(), rhs, Messages::cell))
        : findings.place(rows.getRow()) + " differs from " + findings.place(rows.getPartner());
  }

  private void heading(String title) {
    comment("--- " + title + " " + "-".repeat(Math.max(0, WIDTH - 7 - title.length())));
  }

  private void comment(String line) {
    text.append("# ").append(line).append('\n');
  }
}
