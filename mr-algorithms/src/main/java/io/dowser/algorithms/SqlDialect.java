package io.dowser.algorithms;

/** The engine for which SQL is written. */
public enum SqlDialect {
  /** Standard SQL, as far as it has what a rule needs. */
  ANSI,
  /** PostgreSQL. */
  POSTGRES,
  /** DuckDB. */
  DUCKDB,
  /** Spark SQL. */
  SPARK,
  /** Hive. */
  HIVE,
  /** Trino. */
  TRINO
}
