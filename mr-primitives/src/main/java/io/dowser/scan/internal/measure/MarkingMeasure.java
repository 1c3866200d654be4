package io.dowser.scan.internal.measure;

import io.dowser.kernel.internal.RowMarker;

/** A measure that can name all the rows that it counts as violations. */
public interface MarkingMeasure {
  /** Has it mark their positions. It is called before the measure gets any row. */
  void markWith(RowMarker marker);
}
