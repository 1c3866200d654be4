package io.dowser.algorithms.internal.input;

import io.dowser.algorithms.internal.engine.Step;
import io.dowser.avro.internal.ShownCell;
import io.dowser.internal.Messages;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Tells of the lines that are not rows, and of the rows that may not be data. */
final class RowNotices {
  private RowNotices() {}

  static void tell(List<ReadRange> ranges, Step step) {
    long blank = 0;
    long passed = 0;
    long kept = 0;
    Map<Integer, ReadRange> lastOfFile = new TreeMap<>();
    for (ReadRange range : ranges) {
      if (range.isText()) {
        boolean keeps = range.range().getLayout().getText().getKeepsBareRows();
        blank += range.summary().getBlankLines();
        passed += keeps ? 0 : range.summary().getBareRows();
        kept += keeps ? range.summary().getBareRows() : 0;
        if (range.isDelimited() && range.summary().getRows() > 0) {
          lastOfFile.put(range.range().getSource(), range);
        }
      }
    }
    if (blank > 0) {
      step.notice("Passed over " + Messages.count(blank, "blank line") + ".");
    }
    if (passed > 0) {
      step.notice(
          "Passed over "
              + Messages.count(passed, "line")
              + " of bare separators. --null-value '' makes each a row of nulls.");
    }
    if (kept > 0) {
      step.notice(
          "Read " + Messages.count(kept, "line") + " with no value, each as a row of nulls.");
    }
    ranges.stream()
        .filter(range -> range.isDelimited() && range.summary().getHeaderLine() != null)
        .findFirst()
        .ifPresent(
            range ->
                step.notice(
                    range.where(range.summary().getHeaderLine())
                        + " is read as data, but repeats the header. If files were joined, name them one by one."));
    List<ReadRange> trailed =
        lastOfFile.values().stream().filter(range -> range.summary().getTotals() != null).toList();
    if (!trailed.isEmpty()) {
      step.notice(trailer(trailed.get(0), trailed.size() - 1));
    }
  }

  private static String trailer(ReadRange range, int others) {
    ShownCell label = range.summary().getTotals();
    return "%s is read as data, but %s looks like totals or a remark below the table%s. If it is, remove it."
        .formatted(
            range.where(label.getLine()),
            Messages.cell(label.getText()),
            others == 0 ? "" : ", as in " + Messages.count(others, "more file"));
  }
}
