import io.trino.Session;
import io.trino.plugin.memory.MemoryPlugin;
import io.trino.spi.type.TimeZoneKey;
import io.trino.testing.StandaloneQueryRunner;
import io.trino.testing.TestingSession;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;

/** Runs each line of standard input on Trino, and prints a query's only cell or the error. */
public final class RunSql {
  private RunSql() {}

  public static void main(String[] args) throws Exception {
    // Trino turns standard output into a log.
    PrintStream out = System.out;
    Session session =
        TestingSession.testSessionBuilder()
            .setCatalog("memory")
            .setSchema("default")
            .setTimeZoneKey(TimeZoneKey.UTC_KEY)
            .build();
    // Its server listens on the loopback address only.
    try (StandaloneQueryRunner trino = new StandaloneQueryRunner(session)) {
      trino.installPlugin(new MemoryPlugin());
      trino.createCatalog("memory", "memory", Map.of());
      for (String line : new String(System.in.readAllBytes(), StandardCharsets.UTF_8).split("\n")) {
        try {
          Object cell = trino.execute(line).getOnlyValue();
          if (line.startsWith("SELECT")) {
            out.println("answer " + cell);
          }
        } catch (RuntimeException e) {
          out.println("answer " + e.toString().replace('\n', ' '));
        }
      }
    }
    System.exit(0);
  }
}
