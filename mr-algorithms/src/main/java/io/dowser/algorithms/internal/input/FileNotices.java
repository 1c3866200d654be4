package io.dowser.algorithms.internal.input;

import io.dowser.InputException;
import io.dowser.algorithms.internal.engine.Step;
import io.dowser.avro.internal.ResultFooter;
import io.dowser.avro.internal.TextFindings;
import io.dowser.avro.internal.TextLayout;
import io.dowser.internal.Messages;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Tells what only the whole of a text file shows: its character set, its footer, its short rows.
 */
final class FileNotices {
  private final Step step;
  private final List<String> western = new ArrayList<>();
  private final List<String> footers = new ArrayList<>();
  private long headings;
  private long padded;
  private String firstPadded = "";

  private FileNotices(Step step) {
    this.step = step;
  }

  /** Refuses a file whose footer states another number of rows than it has. */
  static void tell(List<ReadRange> ranges, Step step) {
    FileNotices notices = new FileNotices(step);
    ranges.stream()
        .filter(range -> range.summary().getFindings() != null)
        .collect(
            Collectors.groupingBy(
                range -> range.range().getSource(), TreeMap::new, Collectors.toList()))
        .values()
        .forEach(notices::add);
    notices.tell();
  }

  private void add(List<ReadRange> file) {
    TextLayout text = file.get(0).range().getLayout().getText();
    if (text.getCharsetOpen() && text.getConvertsCells()) {
      western.add(InputFiles.name(file.get(0).range().getPath()));
    }
    for (ReadRange range : file) {
      TextFindings findings = range.summary().getFindings();
      headings += findings.getHeadings();
      if (padded == 0 && findings.getPaddedRows() > 0) {
        firstPadded = range.where(findings.getFirstPadded());
      }
      padded += findings.getPaddedRows();
      if (findings.getFooter() != null) {
        addFooter(range, new TextTally(file.stream().map(ReadRange::summary).toList()));
      }
    }
  }

  private void addFooter(ReadRange range, TextTally tally) {
    ResultFooter footer = range.summary().getFindings().getFooter();
    String place = range.where(footer.getLine());
    if (tally.missingRows() != 0) {
      String problem =
          "%s says %s, but the table above it has %s. Rows may be lost, or a cell may hold a line break."
              .formatted(
                  place, Messages.cell(footer.getText()), Messages.count(tally.rows(), "row"));
      if (tally.skipped() == 0) {
        throw new InputException(problem + " Export it again as CSV, or remove that line.");
      }
      step.notice(problem);
    }
    if (footer.getRows() != null || Character.isLetter(footer.getText().charAt(0))) {
      footers.add(place + ": " + Messages.cell(footer.getText()));
    }
  }

  private void tell() {
    if (!western.isEmpty()) {
      step.notice(
          western.get(0)
              + (western.size() == 1 ? "" : " and " + more(western))
              + ": not UTF-8, so read as with --encoding windows-1252. Give another if that is wrong.");
    }
    if (!footers.isEmpty()) {
      step.notice(
          footers.get(0)
              + " is read as the end of a frame, and dropped"
              + (footers.size() == 1 ? "" : ", as in " + more(footers))
              + ". If it is a row, give --no-frame.");
    }
    if (headings > 0) {
      step.notice(
          "Passed over %s of the header with its dashes. --no-frame keeps them."
              .formatted(Messages.count(headings, "repeat")));
    }
    if (padded > 0) {
      step.notice(
          "Filled %s with nulls. The first is %s."
              .formatted(Messages.count(padded, "short row"), firstPadded));
    }
  }

  private static String more(List<String> files) {
    return Messages.count(files.size() - 1, "more file");
  }
}
