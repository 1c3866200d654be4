package io.dowser.algorithms.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.algorithms.BadRows;
import io.dowser.algorithms.Command;
import io.dowser.algorithms.Format;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.internal.engine.Driver;
import io.dowser.algorithms.internal.engine.Permissions;
import io.dowser.algorithms.internal.engine.Publication;
import io.dowser.algorithms.internal.engine.RunReport;
import io.dowser.algorithms.internal.input.ColumnTypes;
import io.dowser.algorithms.internal.input.SkippedRows;
import io.dowser.algorithms.internal.output.AvroResults;
import io.dowser.algorithms.internal.output.Printout;
import io.dowser.algorithms.internal.output.RuleFileHeader;
import io.dowser.avro.TableDescription;
import io.dowser.avro.internal.Checkpoint;
import io.dowser.job.RecordFiles;
import io.dowser.table.Table;
import io.dowser.table.internal.TableCheck;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.lib.output.FileOutputCommitter;

/** The files that a finished run puts into its output folder. */
public final class ResultFiles implements Publication {
  private static final String COMPLETE = "rules.";
  private static final String RANKED = "top.";
  private static final String CHECKED = "report.";
  private static final String AVRO = "avro";
  private static final String HTML = "report.html";
  private static final String OFFENDERS = "offenders.csv";
  private static final String REPORT = "run.json";
  private static final String ROWS = "rows";
  private static final String DICTIONARY = "dictionary";
  private static final String SUCCESS = FileOutputCommitter.SUCCEEDED_FILE_NAME;

  private final Configuration conf;
  private final Settings settings;
  private final Checkpoint last;
  private final Table table;
  private final RunResults outcome;

  public ResultFiles(Configuration conf, Settings settings, Checkpoint last) throws IOException {
    this.conf = conf;
    this.settings = settings;
    this.last = last;
    this.table = Driver.table(conf, settings, last);
    this.outcome = new RunResults(conf, settings, last);
  }

  /** Returns the names that a run publishes. */
  public static List<String> names(Settings settings) {
    List<String> names = new ArrayList<>();
    if (settings.command() == Command.ENCODE) {
      names.addAll(List.of(Table.DESCRIPTION, ColumnTypes.FILE, ROWS, DICTIONARY));
    } else {
      List<String> lists =
          settings.command() == Command.CHECK
              ? List.of(CHECKED)
              : RunResults.isRanked(settings) ? List.of(COMPLETE, RANKED) : List.of(COMPLETE);
      for (String list : lists) {
        Stream.of(
                Printout.extension(Format.TEXT),
                AVRO,
                Printout.extension(settings.get(Option.FORMAT)))
            .distinct()
            .forEach(ending -> names.add(list + ending));
      }
      names.addAll(
          switch (settings.command()) {
            case CHECK -> List.of(OFFENDERS, HTML);
            case PROFILE -> List.of(HTML);
            default -> List.of();
          });
    }
    if (settings.get(Option.BAD_ROWS) == BadRows.SKIP) {
      names.add(SkippedRows.FILE);
    }
    names.addAll(List.of(REPORT, SUCCESS));
    return names;
  }

  @Override
  public List<String> names() {
    return names(settings);
  }

  @Override
  public void writeDrafts(Path drafts) throws IOException {
    for (String name : names(settings)) {
      if (name.equals(Table.DESCRIPTION)) {
        writeDescription(new Path(drafts, name));
      } else if (name.equals(ColumnTypes.FILE)) {
        RecordFiles.write(conf, new Path(drafts, name), types().notes());
      } else if (!List.of(ROWS, DICTIONARY, SUCCESS).contains(name)) {
        try (OutputStream out = drafts.getFileSystem(conf).create(new Path(drafts, name))) {
          write(name, out);
        }
      }
    }
  }

  private void write(String name, OutputStream out) throws IOException {
    switch (name) {
      case HTML -> outcome.writePage(out);
      case OFFENDERS ->
          outcome.checkReport().writeOffenders(settings.get(Option.MAX_OFFENDERS), out);
      case CHECKED + AVRO -> outcome.checkReport().writeAvro(out);
      case COMPLETE + AVRO -> writeAvro(outcome::forEach, out);
      case RANKED + AVRO -> writeAvro(outcome::forEachRanked, out);
      case SkippedRows.FILE -> {
        Path kept = new Path(new Path(last.getTable()).getParent(), name);
        try (InputStream in = kept.getFileSystem(conf).open(kept)) {
          in.transferTo(out);
        }
      }
      case REPORT -> RunReport.write(settings, last, table, out);
      default -> writeList(name, out);
    }
  }

  private void writeList(String name, OutputStream out) throws IOException {
    Format format =
        name.endsWith(Printout.extension(Format.TEXT)) ? Format.TEXT : settings.get(Option.FORMAT);
    if (format == Format.TEXT && !name.startsWith(CHECKED)) {
      // A profile's tolerance is that of its near-rules, and must not excuse its exact ones.
      BigDecimal maxError =
          settings.command() == Command.PROFILE ? BigDecimal.ZERO : settings.get(Option.MAX_ERROR);
      out.write(RuleFileHeader.of(table, types(), maxError).getBytes(UTF_8));
    }
    if (name.startsWith(COMPLETE)) {
      outcome.print(outcome::forEach, format, out);
    } else {
      outcome.print(format, out);
    }
  }

  private ColumnTypes types() throws IOException {
    return ColumnTypes.read(conf, table, new Path(last.getTable()).getParent());
  }

  private static void writeAvro(Printout.Rules rules, OutputStream out) throws IOException {
    try (AvroResults results = new AvroResults(out)) {
      rules.forEach((rule, error, score) -> results.add(AvroResults.record(rule, error, score)));
    }
  }

  @Override
  public boolean hasMovedData() throws IOException {
    // The rows go first.
    Path first = table.rowFiles().get(0);
    return settings.command() == Command.ENCODE && !first.getFileSystem(conf).exists(first);
  }

  @Override
  public void moveData(Path folder) throws IOException {
    if (settings.command() == Command.ENCODE) {
      move(table.rowFiles(), new Path(folder, ROWS));
      move(table.dictionaryFiles(), new Path(folder, DICTIONARY));
    }
  }

  private void move(List<Path> files, Path folder) throws IOException {
    FileSystem fileSystem = folder.getFileSystem(conf);
    Permissions.createFolder(conf, folder);
    for (Path file : files) {
      Path target = new Path(folder, file.getName());
      if (!fileSystem.exists(target)) {
        Permissions.giveUsualMode(conf, file);
        if (!fileSystem.rename(file, target)) {
          throw new IOException("Cannot rename " + file + " to " + target);
        }
      }
    }
  }

  /**
   * Writes the description of the table in its new place. The run keeps a copy, since checksums
   * that were taken again at a later call would vouch for any damage done in between.
   */
  private void writeDescription(Path target) throws IOException {
    Map<String, Path> files = new HashMap<>();
    TableDescription description =
        TableDescription.newBuilder(table.description())
            .setRowFiles(storedNames(ROWS, table.rowFiles(), files))
            .setDictionaryFiles(storedNames(DICTIONARY, table.dictionaryFiles(), files))
            .build();
    FileSystem fileSystem = target.getFileSystem(conf);
    Path kept = new Path(new Path(last.getTable()).getParent(), "stored-" + Table.DESCRIPTION);
    if (!fileSystem.exists(kept)) {
      TableCheck.writeDescription(conf, target, description, hasMovedData() ? Map.of() : files);
      if (!fileSystem.rename(target, kept) && !fileSystem.exists(kept)) {
        throw new IOException("Cannot rename " + target + " to " + kept);
      }
    }
    FileUtil.copy(fileSystem, kept, fileSystem, target, false, conf);
  }

  /** Returns the names that files get in a folder, and notes which file has each. */
  private static List<String> storedNames(
      String folder, List<Path> files, Map<String, Path> named) {
    files.forEach(file -> named.put(folder + "/" + file.getName(), file));
    return files.stream().map(file -> folder + "/" + file.getName()).toList();
  }
}
