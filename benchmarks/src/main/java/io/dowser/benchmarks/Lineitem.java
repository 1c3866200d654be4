package io.dowser.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.trino.tpch.LineItem;
import io.trino.tpch.LineItemColumn;
import io.trino.tpch.LineItemGenerator;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.Arrays;
import java.util.stream.Collectors;

/** Writes TPC-H's lineitem as CSV to standard output. The one argument is the scale factor. */
public final class Lineitem {
  private Lineitem() {}

  public static void main(String[] args) throws IOException {
    try (Writer out =
        new BufferedWriter(
            new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8), 1 << 16)) {
      out.write(
          Arrays.stream(LineItemColumn.values())
              .map(LineItemColumn::getSimplifiedColumnName)
              .collect(Collectors.joining(",", "", "\n")));
      for (LineItem item : new LineItemGenerator(Double.parseDouble(args[0]), 1, 1)) {
        // The line ends with a bar. Its last field, the comment, is the only one with commas.
        String line = item.toLine();
        int comment = line.lastIndexOf('|', line.length() - 2) + 1;
        // Some readers drop the spaces that end a line, and would see another table.
        String quote = line.indexOf(',') >= 0 || line.endsWith(" |") ? "\"" : "";
        out.write(line.substring(0, comment).replace('|', ','));
        out.write(quote + line.substring(comment, line.length() - 1) + quote + "\n");
      }
    }
  }
}
