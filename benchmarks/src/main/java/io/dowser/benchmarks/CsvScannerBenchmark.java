package io.dowser.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.table.internal.csv.CsvFault;
import io.dowser.table.internal.csv.CsvScanner;
import io.dowser.table.internal.csv.Dialect;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Splits 100,000 records of 12 numbers and one comment into their fields. */
public class CsvScannerBenchmark extends Kernel {
  /** Whether the comment is in quotes, with a comma and doubled quotes inside. */
  @Param({"false", "true"})
  public boolean quoted;

  private byte[] csv;

  @Setup
  @Initializer
  public void setUp() {
    Random random = Inputs.random();
    StringBuilder text = new StringBuilder();
    for (int row = 0; row < 100_000; row++) {
      for (int column = 0; column < 12; column++) {
        text.append(random.nextInt(4 << (2 * column))).append(',');
      }
      text.append(quoted ? "\"late, and \"\"damp\"\" too\"\n" : "late and rather damp too\n");
    }
    csv = text.toString().getBytes(UTF_8);
  }

  @Benchmark
  public long scan() throws IOException, CsvFault {
    CsvScanner scanner =
        new CsvScanner(new ByteArrayInputStream(csv), Dialect.RFC_4180, 0, 1 << 18);
    long bytes = 0;
    while (scanner.next()) {
      scanner.unescape();
      for (int field = 0; field < scanner.fields(); field++) {
        bytes += scanner.end(field) - scanner.start(field);
      }
    }
    return bytes;
  }
}
