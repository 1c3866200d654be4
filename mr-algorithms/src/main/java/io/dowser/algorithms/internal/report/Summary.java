package io.dowser.algorithms.internal.report;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.Dependency;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.internal.export.TextPrinter;
import io.dowser.algorithms.internal.rank.Limits;
import io.dowser.algorithms.internal.rules.RuleParser;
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

  private final Findings findings;
  private final StringBuilder text = new StringBuilder();

  public Summary(Findings findings) {
    this.findings = findings;
    Table table = findings.table();
    comment(
        Findings.plain(findings.name())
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
            + Limits.maxError(findings.settings()).toPlainString()
            + ".");
    comment(
        findings.settings().has(Option.OUTPUT)
            ? "Raise a limit for longer rules. See report.html and rules.txt in "
                + Findings.plain(findings.settings().get(Option.OUTPUT))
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
    List<RankedRule> rules = findings.rules(section);
    List<RankedRule> printed = rules.stream().filter(RankedRule::getPrinted).toList();
    if (rules.isEmpty() && section != Section.KEY) {
      return;
    }
    heading(
        Findings.title(section)
            + (section == Section.EQUIVALENT ? " (other rules name the first of each set)" : "")
            + (printed.size() < rules.size() ? ": top " + printed.size() : ""));
    if (rules.isEmpty()) {
      comment(findings.whyNoKey());
    }
    for (RankedRule rule : printed) {
      text.append(rule.getRule())
          .append(" ".repeat(Math.max(2, REMARKS_AT - rule.getRule().length())));
      comment(String.join(", ", remarks(rule)));
      if (section == Section.NEAR_FD) {
        comment(
            "  "
                + contradiction(
                    (Dependency.Fd) RuleParser.parse(rule.getRule()),
                    rule.getExamples().get(0).getShown()));
      }
    }
  }

  private List<String> remarks(RankedRule rule) {
    List<String> remarks = new ArrayList<>(TextPrinter.remarks(rule.getScore()));
    String offending = Messages.count(findings.offendingRows(rule), "row") + " off";
    switch (rule.getScore().getSection()) {
      case CONSTANT -> {
        Column column = ((Dependency.Fd) RuleParser.parse(rule.getRule())).rhs();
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

  private String contradiction(Dependency.Fd fd, Offence rows) {
    String rhs = fd.rhs().name();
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
