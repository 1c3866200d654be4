package io.dowser.algorithms.internal.input;

import io.dowser.algorithms.internal.engine.Step;
import io.dowser.internal.Messages;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Gathers notices, so that each is told once for all the columns that it is about. */
final class ColumnNotices {
  /** Stands in a notice for the names of its columns. */
  static final String NAMES = "{columns}";

  private final Map<String, List<String>> columnsByNotice = new LinkedHashMap<>();

  private final Predicate<String> concerned;

  /** Takes the columns that the run uses. Nothing is told of others. */
  ColumnNotices(Predicate<String> concerned) {
    this.concerned = concerned;
  }

  boolean concerns(String column) {
    return concerned.test(column);
  }

  void add(String notice, String column) {
    if (concerns(column)) {
      columnsByNotice.computeIfAbsent(notice, unused -> new ArrayList<>()).add(column);
    }
  }

  void tell(Step step) {
    columnsByNotice.forEach(
        (text, names) -> step.notice(text.replace(NAMES, Messages.names(names))));
  }
}
