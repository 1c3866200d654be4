package io.dowser.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs statements on real engines. Each returns the one number of each query. */
public final class SqlEngines {
  private SqlEngines() {}

  public static List<Long> duckDb(List<String> setUp, List<String> queries) throws SQLException {
    List<Long> numbers = new ArrayList<>();
    try (Connection database = DriverManager.getConnection("jdbc:duckdb:")) {
      for (String sql : Stream.concat(setUp.stream(), queries.stream()).toList()) {
        try (Statement statement = database.createStatement()) {
          if (statement.execute(sql) && sql.startsWith("SELECT")) {
            ResultSet row = statement.getResultSet();
            assertThat(row.next()).isTrue();
            numbers.add(row.getLong(1));
          }
        } catch (SQLException e) {
          throw new SQLException(sql, e);
        }
      }
    }
    return numbers;
  }

  /** Makes a database in an empty folder, and runs PostgreSQL on it with no socket. */
  public static List<Long> postgres(Path folder, List<String> setUp, List<String> queries)
      throws IOException, InterruptedException {
    String bin = run(folder, "", List.of(), "pg_config", "--bindir").strip() + "/";
    List<String> user = List.of();
    if (System.getProperty("user.name").equals("root")) {
      // PostgreSQL refuses to run as root.
      user = List.of("runuser", "-u", "nobody", "--");
      Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxrwxrwx"));
    }
    run(folder, "", user, bin + "initdb", "--no-sync", "--locale=C", "--encoding=UTF8", "data");
    String script =
        Stream.concat(setUp.stream(), queries.stream()).collect(Collectors.joining("\n", "", "\n"));
    return numbers(
        run(folder, script, user, bin + "postgres", "--single", "-D", "data", "postgres"),
        "1: n = \"(\\d+)",
        queries);
  }

  /** Runs Spark in a JVM of its own, since its Hadoop is another. */
  public static List<Long> spark(Path folder, List<String> setUp, List<String> queries)
      throws IOException, InterruptedException {
    Path project = Path.of(System.getProperty("project.root"), "mr-algorithms/src/test/spark");
    Path jars = folder.resolve("jars");
    run(
        folder,
        "",
        List.of(),
        "mvn",
        "-q",
        "-B",
        "-f",
        project.toString(),
        "dependency:build-classpath",
        "-Dmdep.outputFile=" + jars);
    String script =
        Stream.concat(setUp.stream(), queries.stream()).collect(Collectors.joining("\n"));
    String java = System.getProperty("java.home") + "/bin/java";
    return numbers(
        run(
            folder,
            script,
            List.of(
                java,
                "-XX:TieredStopAtLevel=1",
                "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
                "--add-opens=java.base/sun.util.calendar=ALL-UNNAMED"),
            "-cp",
            Files.readString(jars),
            project.resolve("RunSql.java").toString()),
        "answer (\\d+)",
        queries);
  }

  private static List<Long> numbers(String output, String pattern, List<String> queries) {
    List<Long> numbers =
        Pattern.compile(pattern)
            .matcher(output)
            .results()
            .map(found -> Long.valueOf(found.group(1)))
            .toList();
    assertThat(numbers).as(output).hasSameSizeAs(queries);
    return numbers;
  }

  private static String run(Path folder, String input, List<String> start, String... command)
      throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(Stream.concat(start.stream(), Stream.of(command)).toList())
            .directory(folder.toFile())
            .redirectInput(Files.writeString(folder.resolve("input"), input).toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }
}
