import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.hive.conf.HiveConf;
import org.apache.hadoop.hive.ql.DriverFactory;
import org.apache.hadoop.hive.ql.IDriver;
import org.apache.hadoop.hive.ql.processors.CommandProcessorResponse;
import org.apache.hadoop.hive.ql.session.SessionState;

/** Runs each line of standard input on Hive, and prints a query's rows or the error. Java 8. */
public final class RunSql {
  private RunSql() {}

  public static void main(String[] args) throws Exception {
    HiveConf conf = new HiveConf();
    for (String folder :
        new String[] {
          "hadoop.tmp.dir",
          "hive.exec.scratchdir",
          "hive.exec.local.scratchdir",
          "hive.metastore.warehouse.dir",
          "mapreduce.jobtracker.staging.root.dir"
        }) {
      conf.set(folder, Paths.get(folder).toAbsolutePath().toString());
    }
    conf.setBoolean("datanucleus.schema.autoCreateAll", true);
    conf.setBoolean("hive.metastore.schema.verification", false);
    conf.setBoolean("hive.auto.convert.join", false);
    conf.setBoolean("hive.stats.autogather", false);
    conf.setInt("hive.exec.counters.pull.interval", 20);
    conf.setInt("mapreduce.task.io.sort.mb", 1);
    SessionState.start(conf);
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line; (line = in.readLine()) != null; ) {
      List<String> rows = new ArrayList<>();
      try (IDriver hive = DriverFactory.newDriver(conf)) {
        CommandProcessorResponse response = hive.run(line);
        if (response.getResponseCode() != 0) {
          rows.add(response.getErrorMessage());
        } else if (line.startsWith("SELECT")) {
          hive.getResults(rows);
        }
      } catch (Exception e) {
        rows.add(e.toString());
      }
      rows.forEach(row -> System.out.println("answer " + row.replace('\n', ' ')));
    }
    System.exit(0);
  }
}
