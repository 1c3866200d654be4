package io.dowser.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.oozie.client.WorkflowJob;
import org.junit.BeforeClass;
import org.junit.ClassRule;
import org.junit.Test;

/** Runs the workflows of the commands that read a database. */
public class DatabaseIT {
  @ClassRule public static final Deployed DEPLOYED = new Deployed();

  @BeforeClass
  public static void upload() throws IOException {
    for (String table : List.of("customers.csv", "orders.csv", "tills.csv")) {
      DEPLOYED.cluster.write("/shop/" + table, Sandbox.example("shop/" + table));
    }
    DEPLOYED.cluster.write("/shop/returns.csv", "id,order\n");
  }

  @Test
  public void indRunsEachStageOnceForAllTables() throws Exception {
    Map<String, String> options = Map.of("dowser.command", "ind", "dowser.max-size", "2");
    String tables =
        "clients=/shop/customers.csv, /shop/orders.csv, /shop/tills.csv, /shop/returns.csv";

    WorkflowJob job =
        DEPLOYED.oozie.run(DEPLOYED.app("ind"), DEPLOYED.properties(tables, "/ind", options));

    DEPLOYED.assertSucceeded(job);
    assertThat(DEPLOYED.actions(job, "map-reduce")).containsOnlyOnce("parse", "decode", "tuples");
    assertThat(DEPLOYED.rules("/ind"))
        .containsExactly(
            "table clients",
            "[referred_by] references clients [id]",
            "[referred_by] references orders [customer]",
            "table orders",
            "[shop] references tills [shop]",
            "[till] references tills [number]",
            "[shop, till] references tills [shop, number]",
            "table returns",
            "table tills");
  }

  @Test
  public void schemaPublishesTheKeysAndTheirDiagram() throws Exception {
    WorkflowJob job =
        DEPLOYED.oozie.run(
            DEPLOYED.app("schema"),
            DEPLOYED.properties("/shop", "/schema", Map.of("dowser.command", "schema")));

    DEPLOYED.assertSucceeded(job);
    assertThat(DEPLOYED.cluster.read("/schema/rules.txt"))
        .contains("unique [id]", "[shop, till] references tills [shop, number]");
    assertThat(DEPLOYED.cluster.read("/schema/report.html")).contains("<svg");
  }

  @Test
  public void autoSuggestsEachTablesRulesWithTheReferences() throws Exception {
    Map<String, String> options = Map.of("dowser.command", "suggest", "dowser.database", "true");

    WorkflowJob job =
        DEPLOYED.oozie.run(DEPLOYED.app("auto"), DEPLOYED.properties("/shop", "/suggest", options));

    DEPLOYED.assertSucceeded(job);
    assertThat(DEPLOYED.cluster.read("/suggest/rules.txt"))
        .contains(
            "table tills",
            "check (id is not null)",
            "[shop, till] references tills [shop, number]");
  }

  @Test
  public void autoChecksADatabaseAndFailsWithItsFirstOrphan() throws Exception {
    DEPLOYED.cluster.write("/shop.rules", Sandbox.example("shop.rules"));
    Map<String, String> options = Map.of("dowser.command", "check", "dowser.rules", "/shop.rules");

    WorkflowJob job =
        DEPLOYED.oozie.run(DEPLOYED.app("auto"), DEPLOYED.properties("/shop", "/check", options));

    assertThat(job.getStatus()).isEqualTo(WorkflowJob.Status.KILLED);
    assertThat(DEPLOYED.oozie.errorMessage(job))
        .contains(
            "1 of 5 rules fails",
            "orders: [customer] references customers [id]",
            "/shop/orders.csv:7");
    assertThat(DEPLOYED.cluster.read("/check/offenders.csv")).contains("5006,109");
  }

  @Test
  public void hadoopJarChecksRowRulesKeysFdsAndReferencesInOneJob() throws Exception {
    Path rules =
        Files.writeString(
            DEPLOYED.cluster.folder().resolve("one.rules"),
            Sandbox.example("shop.rules")
                + "\ntable people\ncheck (spent >= 0)\nrows >= 20\nunique [id]\n[zip] -> city\n");
    DEPLOYED.cluster.upload(
        Path.of(System.getProperty("project.root"), "examples", "customers.parquet"),
        "/people.parquet");
    int before = DEPLOYED.cluster.applications().size();

    ProcessResult check =
        DEPLOYED.cluster.hadoopJar(
            Deployed.JAR,
            "check",
            rules.toUri().toString(),
            "/shop/customers.csv",
            "/shop/orders.csv",
            "/shop/tills.csv",
            "/people.parquet");

    assertThat(check.stdout())
        .as(check.stderr())
        .contains("orders.csv:7  customer=109", "Protland", "spent=-45.1", "3 of 9 rules fail");
    assertThat(DEPLOYED.cluster.applications()).hasSize(before + 1);
  }
}
