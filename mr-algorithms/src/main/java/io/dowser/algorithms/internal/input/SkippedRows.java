package io.dowser.algorithms.internal.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.algorithms.BadRows;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.internal.engine.Step;
import io.dowser.avro.internal.EncodeProgress;
import io.dowser.avro.internal.SkippedRow;
import io.dowser.internal.Messages;
import io.dowser.job.RecordFiles;
import io.dowser.kernel.internal.Bytes;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Accounts for the rows that {@code --bad-rows skip} set aside. */
public final class SkippedRows {
  /**
   * The CSV file that holds them, beside the table's description or a check's verdicts, and in the
   * output folder.
   */
  public static final String FILE = "bad_rows.csv";

  private static final String HEADER = "file,line,problem,row\n";

  private SkippedRows() {}

  /** Writes as one file those that lie in some folders. An empty table has none. */
  public static void join(Configuration conf, List<Path> folders, OutputStream out)
      throws IOException {
    out.write(HEADER.getBytes(UTF_8));
    for (Path folder : folders) {
      Path file = new Path(folder, FILE);
      if (file.getFileSystem(conf).exists(file)) {
        try (InputStream in = file.getFileSystem(conf).open(file)) {
          in.skipNBytes(HEADER.length());
          in.transferTo(out);
        }
      }
    }
  }

  static void tell(List<ReadRange> ranges, Step step) {
    long count = ranges.stream().mapToLong(range -> range.summary().getSkipped()).sum();
    if (count > 0 && step.settings().get(Option.BAD_ROWS) != BadRows.SKIP) {
      step.notice(
          "The other rules are tested without %s that 'readable' rejects."
              .formatted(Messages.count(count, "row")));
      return;
    }
    ranges.stream()
        .filter(range -> range.summary().getFirstSkipped() != null)
        .findFirst()
        .ifPresent(
            first ->
                step.notice(
                    "Skipped %s, which the rules do not cover. The first is %s: %s. %s"
                        .formatted(
                            Messages.count(count, "bad row"),
                            first.where(first.summary().getFirstSkipped().getLine()),
                            problem(first.summary().getFirstSkipped().getMessage()),
                            step.settings().has(Option.OUTPUT)
                                ? "All are in " + FILE + " in the output folder."
                                : "With --output they are kept.")));
  }

  /** Writes the rows of the proven ranges into the step's folder, one at a time. */
  static void write(EncodeProgress state, List<Path> rows, Step step) throws IOException {
    Map<Integer, Integer> byId = new HashMap<>();
    state.getRanges().forEach(range -> byId.put(range.getId(), byId.size()));
    Path file = new Path(step.folder(), FILE);
    try (OutputStream out =
        new BufferedOutputStream(file.getFileSystem(step.conf()).create(file))) {
      out.write(HEADER.getBytes(UTF_8));
      RecordFiles.forEach(
          step.conf(),
          rows,
          SkippedRow.class,
          row -> {
            Integer range = byId.get(row.getRange());
            if (range != null) {
              quote(
                  InputFiles.trueName(state.getRanges().get(range).getPath()).getBytes(UTF_8), out);
              out.write(
                  (","
                          + (state.getRequest().getPlaces().get(range).getFirstLine()
                              + row.getFault().getLine())
                          + ",")
                      .getBytes(UTF_8));
              quote(problem(row).getBytes(UTF_8), out);
              out.write(',');
              quote(Bytes.copyOf(row.getText()), out);
              out.write('\n');
            }
          });
    }
  }

  /** Says what is wrong with a row. */
  static String problem(SkippedRow row) {
    return row.getCells() == null
        ? problem(row.getFault().getMessage())
        : row.getFault().getMessage();
  }

  /** Returns a fault's first sentence, which says what is wrong. The others are its remedy. */
  private static String problem(String message) {
    return message.split("\\. ", 2)[0];
  }

  private static void quote(byte[] text, OutputStream out) throws IOException {
    out.write('"');
    for (byte value : text) {
      out.write(value);
      if (value == '"') {
        out.write(value);
      }
    }
    out.write('"');
  }
}
