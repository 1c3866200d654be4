import java.nio.charset.StandardCharsets;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Runs each line of standard input as Spark SQL, and prints each first cell or the error. */
public final class RunSql {
  private RunSql() {}

  public static void main(String[] args) throws Exception {
    try (SparkSession spark =
        SparkSession.builder()
            .master("local[1]")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.ui.enabled", false)
            .config("spark.log.level", "ERROR")
            .config("spark.sql.session.timeZone", "UTC")
            .config("spark.sql.shuffle.partitions", 1)
            .config("spark.sql.codegen.wholeStage", false)
            .getOrCreate()) {
      for (String line : new String(System.in.readAllBytes(), StandardCharsets.UTF_8).split("\n")) {
        try {
          for (Row row : spark.sql(line).collectAsList()) {
            System.out.println("answer " + row.get(0));
          }
        } catch (Exception e) {
          System.out.println("answer " + e.toString().replace('\n', ' '));
        }
      }
    }
  }
}
