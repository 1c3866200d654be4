package io.dowser.algorithms;

/** How results are printed. */
public enum Format {
  /** One rule a line, as in {@code [ZIP] -> ST}. */
  TEXT,
  /** One JSON object a line. */
  JSONL
}
