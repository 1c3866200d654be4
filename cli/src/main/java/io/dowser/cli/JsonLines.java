package io.dowser.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.avro.EvidenceBlock;
import io.dowser.internal.JsonWriter;
import io.dowser.kernel.Packed;
import io.dowser.primitives.evidence.EvidenceSpace;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Prints one JSON object a line, with columns by their names. */
final class JsonLines implements Closeable {

  private final OutputStream out;
  private final List<String> names;

  JsonLines(OutputStream out, List<String> names) {
    this.out = new BufferedOutputStream(out);
    this.names = names;
  }

  /** Prints an object from its field names and values in turn. */
  void print(Object... fields) throws IOException {
    JsonWriter json = new JsonWriter().begin();
    for (int i = 0; i < fields.length; i += 2) {
      json.name((String) fields[i]).value(fields[i + 1]);
    }
    out.write(json.end().line().getBytes(UTF_8));
  }

  List<String> names(List<Integer> columns) {
    return columns.stream().map(names::get).toList();
  }

  /**
   * Prints each set of a block: the columns that differ or, in a space of orders, are less and
   * greater.
   */
  void print(EvidenceBlock block, EvidenceSpace space) throws IOException {
    long[] sets = Packed.longs(block.getSets());
    long[] counts = Packed.longs(block.getCounts());
    for (int set = 0; set < counts.length; set++) {
      int offset = set * space.words();
      IntFunction<List<String>> having =
          bit ->
              names(
                  IntStream.range(0, space.size())
                      .filter(column -> (space.outcome(sets, offset, column) & bit) != 0)
                      .boxed()
                      .toList());
      if (space.words() == space.planeWords()) {
        print("differ", having.apply(1), "pairs", counts[set]);
      } else {
        print("less", having.apply(1), "greater", having.apply(2), "pairs", counts[set]);
      }
    }
  }

  @Override
  public void close() throws IOException {
    out.flush();
  }
}
