package io.dowser.table.internal.encode;

import io.dowser.avro.internal.InputRange;
import io.dowser.avro.internal.ParseRequest;
import io.dowser.avro.internal.ParsedBlock;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;

/** Reads ranges as a task does, for the tests that read too often to start a job each time. */
public final class ReadRanges {
  private ReadRanges() {}

  public static List<ParsedBlock> blocks(Configuration conf, InputRange range, ParseRequest request)
      throws IOException {
    List<ParsedBlock> blocks = new ArrayList<>();
    try (RangeReader reader = RangeReader.open(conf, range, request)) {
      while (!reader.isDone()) {
        blocks.add(reader.nextBlock());
      }
    }
    return blocks;
  }
}
