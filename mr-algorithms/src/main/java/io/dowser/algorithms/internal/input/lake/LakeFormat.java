package io.dowser.algorithms.internal.input.lake;

/** The kinds of table whose files cannot be read without their log. */
public enum LakeFormat {
  // A folder may have the logs of several. The first counts, as the others are derived from it.
  // Only between Delta Lake and Iceberg do tables move both ways: see TwoLogs.
  HUDI("Hudi table", ".hoodie"),
  PAIMON("Paimon table", "schema"),
  DELTA("Delta Lake table", "_delta_log"),
  ICEBERG("Iceberg table", "metadata"),
  STREAM("Spark stream", "_spark_metadata"),
  HIVE("transactional Hive table", "");

  private final String title;
  private final String log;

  LakeFormat(String title, String log) {
    this.title = title;
    this.log = log;
  }

  /** Returns what messages call such a table. */
  public String title() {
    return title;
  }

  /** Returns the name of the log's folder. Hive's log is in its metastore. */
  String log() {
    return log;
  }
}
