package io.dowser.algorithms;

/** How the cells of a text file get their types. */
public enum Types {
  /** Each column is a number, a date or text, by what all its cells look like. */
  AUTO,
  /** Cells compare exactly as they were typed. */
  TEXT
}
