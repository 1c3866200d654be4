package io.dowser.algorithms;

/** How the input files are laid out. */
public enum TableFormat {
  /** Each file's first bytes decide. */
  AUTO,
  /** Text with a separator between the fields. */
  CSV,
  /** Hive's text: byte 1 between the fields, {@code \N} for null, and no header. */
  HIVE,
  /** TPC-H's text: a bar after each field, and no header. */
  TPCH,
  PARQUET,
  ORC,
  AVRO,
  /** JSON objects: one on each line, or an array or a series of them. */
  JSONL
}
