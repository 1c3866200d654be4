package io.dowser.algorithms.internal.output.report;

import io.dowser.algorithms.internal.output.TextPrinter;
import io.dowser.avro.ColumnDescription;
import io.dowser.avro.internal.ColumnSketch;
import io.dowser.internal.Messages;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * The drawing of one column's distribution.
 *
 * @param first what the first bar stands for, and likewise the last, if values may be shown
 */
record Chart(String name, String kind, String first, String last, List<Bar> bars) {
  /** A bar, in a drawing of 200 by 50. */
  record Bar(int x, int y, int width, int height, String title) {}

  private static final int WIDTH = 200;
  private static final int HEIGHT = 50;
  private static final int WIDEST_BAR = 40;

  static List<Chart> of(ProfileResult findings) {
    return findings.suggestion().getColumns().stream()
        .filter(sketch -> !sketch.getShares().isEmpty())
        .sorted(Comparator.comparingInt(ColumnSketch::getColumn))
        .map(sketch -> of(findings.table().column(sketch.getColumn()), sketch))
        .toList();
  }

  private static Chart of(ColumnDescription column, ColumnSketch sketch) {
    List<Double> shares = sketch.getShares();
    List<String> labels = sketch.getLabels();
    int pitch = Math.min(WIDEST_BAR, WIDTH / shares.size());
    List<Bar> bars = new ArrayList<>();
    for (double share : shares) {
      int height = (int) Math.ceil(HEIGHT * share / Collections.max(shares));
      bars.add(
          new Bar(
              pitch * bars.size(),
              HEIGHT - height,
              pitch - 1,
              height,
              (labels.isEmpty() ? "" : labels.get(bars.size()) + ": ")
                  + TextPrinter.twoDigits(100 * share)
                  + "%"));
    }
    String kind =
        sketch.getRanges() || shares.size() >= column.getDistinct()
            ? Messages.count(column.getDistinct(), "value")
            : "top " + shares.size() + " of " + Messages.digits(column.getDistinct());
    String first = labels.isEmpty() ? "" : labels.get(0);
    String last = labels.size() < 2 ? "" : labels.get(labels.size() - 1);
    return sketch.getRanges()
        ? new Chart(
            ProfileResult.plain(column.getName()),
            kind,
            first.replaceFirst(" to .*", ""),
            last.replaceFirst(".* to ", ""),
            bars)
        : new Chart(ProfileResult.plain(column.getName()), kind, first, last, bars);
  }
}
