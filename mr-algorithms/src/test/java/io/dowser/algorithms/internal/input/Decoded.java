package io.dowser.algorithms.internal.input;

import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.dowser.InputException;
import io.dowser.algorithms.Command;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.avro.ColumnDescription;
import io.dowser.avro.ColumnType;
import io.dowser.avro.DictionaryPage;
import io.dowser.avro.RowBlock;
import io.dowser.job.RecordFiles;
import io.dowser.kernel.ByteStrings;
import io.dowser.kernel.RowBlocks;
import io.dowser.table.Table;
import io.dowser.table.internal.values.CellFormats;
import io.dowser.testing.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;

/**
 * An encoded table, read back.
 *
 * @param dictionaries for each column its values by code, with null first
 * @param lines the line on which each row began
 */
record Decoded(
    Table table,
    List<List<String>> dictionaries,
    List<List<String>> rows,
    List<Long> lines,
    List<String> stages) {

  /** Encodes text. Options are given as on the command line, a name and then its value. */
  static Decoded csv(Sandbox sandbox, String csv, String... options) throws IOException {
    return encode(sandbox, with(sandbox.on(Command.ENCODE, csv), options));
  }

  static Decoded file(Sandbox sandbox, String input, String... options) throws IOException {
    return encode(sandbox, with(Settings.of(Command.ENCODE, input), options));
  }

  /** Returns the message with which an input is refused. */
  static String refusal(Sandbox sandbox, String input, String... options) {
    return catchThrowableOfType(InputException.class, () -> file(sandbox, input, options))
        .getMessage();
  }

  static Decoded encode(Sandbox sandbox, Settings settings) throws IOException {
    String folder =
        settings.has(Option.OUTPUT)
            ? settings.get(Option.OUTPUT)
            : Files.createTempDirectory(sandbox.getRoot().toPath(), "encoded").toString();
    List<String> stages = sandbox.run(settings.with(Option.OUTPUT, folder)).stages();
    Table table = Table.open(sandbox.conf(), new Path(folder));
    List<List<String>> dictionaries = dictionaries(sandbox, table);
    List<RowBlock> blocks = RecordFiles.read(sandbox.conf(), table.rowFiles(), RowBlock.class);
    blocks.sort(Comparator.comparingLong(RowBlock::getFirstRow));
    List<List<String>> rows = new ArrayList<>();
    List<Long> lines = new ArrayList<>();
    for (RowBlock block : blocks) {
      List<List<String>> added =
          Stream.<List<String>>generate(ArrayList::new).limit(block.getRows()).toList();
      for (int column = 0; column < table.columnCount(); column++) {
        int[] codes = RowBlocks.column(block, column);
        for (int row = 0; row < codes.length; row++) {
          added.get(row).add(dictionaries.get(column).get(codes[row]));
        }
      }
      rows.addAll(added);
      Arrays.stream(RowBlocks.lines(block)).forEach(lines::add);
    }
    return new Decoded(table, dictionaries, rows, lines, stages);
  }

  List<String> column(String name) {
    return rows.stream().map(row -> row.get(table.names().indexOf(name))).toList();
  }

  /** Returns a column's distinct values in the order of their codes. */
  List<String> sorted(String name) {
    List<String> dictionary = dictionaries.get(table.names().indexOf(name));
    return dictionary.subList(1, dictionary.size());
  }

  List<ColumnType> types() {
    return table.description().getColumns().stream().map(ColumnDescription::getType).toList();
  }

  String notices() {
    return String.join("\n", table.description().getNotices());
  }

  static Settings with(Settings settings, String... options) {
    Settings changed = settings;
    for (int i = 0; i < options.length; i += 2) {
      String name = options[i];
      Option<?> option =
          Option.all().stream().filter(o -> o.toString().equals(name)).findFirst().orElseThrow();
      changed = changed.withText(option, options[i + 1]);
    }
    return changed;
  }

  private static List<List<String>> dictionaries(Sandbox sandbox, Table table) throws IOException {
    List<List<String>> dictionaries = new ArrayList<>();
    for (ColumnDescription column : table.description().getColumns()) {
      dictionaries.add(Arrays.asList(new String[column.getDistinct() + 1]));
    }
    for (DictionaryPage page :
        RecordFiles.read(sandbox.conf(), table.dictionaryFiles(), DictionaryPage.class)) {
      ColumnDescription column = table.column(page.getColumn());
      int first = column.getRangeStarts().get(page.getRange()) + page.getOffset();
      ByteStrings keys = ByteStrings.from(page.getValues());
      for (int i = 0; i < keys.size(); i++) {
        dictionaries
            .get(page.getColumn())
            .set(first + i, CellFormats.show(column.getType(), keys.get(i)));
      }
    }
    return dictionaries;
  }
}
