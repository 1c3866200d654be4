package com.example;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.algorithms.Command;
import io.dowser.algorithms.Dowser;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.avro.EvidenceBlock;
import io.dowser.avro.JoinBlock;
import io.dowser.avro.JoinRole;
import io.dowser.avro.Route;
import io.dowser.job.Resources;
import io.dowser.job.Tasks;
import io.dowser.kernel.Packed;
import io.dowser.kernel.RowBlocks;
import io.dowser.primitives.join.JoinCell;
import io.dowser.table.Table;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroValue;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mrunit.mapreduce.ReduceDriver;
import org.junit.BeforeClass;
import org.junit.ClassRule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

public class NearDuplicatesTest {
  @ClassRule public static final TemporaryFolder FOLDER = new TemporaryFolder();

  private static final Configuration CONF = new Configuration();
  private static Table table;

  @BeforeClass
  public static void encode() throws IOException {
    File csv = FOLDER.newFile("people.csv");
    Files.writeString(
        csv.toPath(),
        "name,city,age\nAda,Oslo,30\nAda,Olso,30\nBo,Rome,41\nBo,Rome,14\nBo,Rome,40\n");
    String encoded = FOLDER.newFolder().getPath();
    Dowser.run(CONF, Settings.of(Command.ENCODE, csv.getPath()).with(Option.OUTPUT, encoded))
        .close();
    table = Table.open(CONF, new Path(encoded));
  }

  @Test
  public void reducerKeepsThePairsThatDifferInOneColumn() throws IOException {
    ReduceDriver<AvroKey<Route>, AvroValue<JoinBlock>, AvroKey<EvidenceBlock>, NullWritable>
        driver = ReduceDriver.newReduceDriver(new NearDuplicateReducer());
    NearDuplicates.job(table, Resources.of(CONF, 1))
        .configureTest(driver.getConfiguration(), new Path(FOLDER.newFolder().getPath()));
    int[][] rows = {{1, 1, 1}, {1, 2, 1}, {2, 3, 2}};
    JoinBlock block = new JoinBlock(JoinRole.WITHIN, JoinCell.ALL_ROWS, RowBlocks.of(0, rows));

    EvidenceBlock output =
        driver
            .withInput(Tasks.route(0, 0), List.of(new AvroValue<>(block)))
            .run()
            .get(0)
            .getFirst()
            .datum();

    assertThat(Packed.longs(output.getSets())).containsExactly(0b010);
    assertThat(Packed.longs(output.getCounts())).containsExactly(1);
  }

  @Test
  public void wholeJobCountsThemByColumn() throws Exception {
    CONF.setInt("mapreduce.client.completion.pollinterval", 20);

    assertThat(NearDuplicates.run(CONF, table, new Path(FOLDER.newFolder().getPath())))
        .isEqualTo(Map.of("city", 1L, "age", 3L));
  }
}
