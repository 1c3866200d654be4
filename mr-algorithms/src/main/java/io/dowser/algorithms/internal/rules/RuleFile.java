package io.dowser.algorithms.internal.rules;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.InputException;
import io.dowser.algorithms.Command;
import io.dowser.algorithms.Dependency;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.Types;
import io.dowser.algorithms.internal.OptionText;
import io.dowser.algorithms.internal.encode.InputFiles;
import io.dowser.avro.ColumnDescription;
import io.dowser.avro.TableDescription;
import io.dowser.internal.ColumnNames;
import io.dowser.internal.Messages;
import io.dowser.job.internal.PathLists;
import io.dowser.table.Table;
import io.dowser.table.internal.values.CellFormats;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** A file of rules, with the settings that it declares. */
public final class RuleFile {
  /** A rule, with its file and line for messages. */
  public record Entry(Dependency rule, String place) {}

  /** The Hadoop setting that names the copy of rules that came through a pipe. */
  private static final String COPY = "dowser.rules.copy";

  private static final List<Option<?>> DECLARABLE =
      List.of(Option.NULLS, Option.TYPES, Option.MAX_ERROR, Option.NULL_VALUE, Option.COLUMN_TYPE);

  private final String name;
  private final String fingerprint;
  private final List<Entry> entries = new ArrayList<>();
  private final Map<String, String> columnTypes = new LinkedHashMap<>();
  private Settings declared = Settings.of(Command.CHECK);

  /** Reads rules from the bytes of a file. */
  RuleFile(String name, byte[] bytes) {
    this.name = name;
    CRC32 checksum = new CRC32();
    checksum.update(bytes);
    this.fingerprint = bytes.length + " " + checksum.getValue();
    List<String> lines = decode(bytes).lines().toList();
    for (int line = 0; line < lines.size(); line++) {
      String place = name + ", line " + (line + 1);
      try {
        Tokens tokens = new Tokens(lines.get(line));
        if (tokens.take("set")) {
          declare(tokens);
        } else if (!tokens.atEnd()) {
          entries.add(new Entry(RuleParser.parse(lines.get(line)), place));
        }
      } catch (IllegalArgumentException | InputException e) {
        throw new InputException(place + ": " + e.getMessage(), e);
      }
    }
    // A search that found nothing still declares its null rule. An empty file is more likely a
    // mistake.
    if (entries.isEmpty() && !declared.has(Option.NULLS)) {
      throw new InputException(
          name + " holds no rule, so a check of it could not fail. Add one, such as unique [id].");
    }
  }

  /** Copies rules that can be read only once into a scratch folder, and notes where. */
  public static void spool(Configuration conf, Settings settings, Supplier<Path> scratch)
      throws IOException {
    String given = settings.get(Option.RULES);
    File local = new File(given);
    if (given.equals("-") || (local.exists() && !local.isFile() && !local.isDirectory())) {
      if (settings.all(Option.INPUT).contains(given)) {
        throw new InputException(
            "The rules and the table cannot both come from " + given + ". Save one to a file.");
      }
      Path copy = new Path(scratch.get(), "rules");
      try (OutputStream out = copy.getFileSystem(conf).create(copy);
          InputStream pipe = given.equals("-") ? null : new FileInputStream(local)) {
        (pipe == null ? System.in : pipe).transferTo(out);
      }
      conf.set(COPY, PathLists.format(List.of(copy)));
    }
  }

  /** Reads the rules that the settings name: a file, or the rules.txt of an output folder. */
  public static RuleFile read(Configuration conf, Settings settings) throws IOException {
    String given = settings.get(Option.RULES);
    Optional<Path> copy = PathLists.parse(conf.get(COPY, "")).stream().findFirst();
    Path path = copy.orElseGet(() -> InputFiles.qualified(conf, given));
    FileSystem fileSystem = path.getFileSystem(conf);
    if (fileSystem.exists(path) && fileSystem.getFileStatus(path).isDirectory()) {
      path = new Path(path, "rules.txt");
    }
    if (!fileSystem.exists(path)) {
      throw new InputException(
          Messages.path(path) + " does not exist. Name a file of rules, and then the table.");
    }
    try (InputStream in = fileSystem.open(path)) {
      return new RuleFile(
          copy.isEmpty() ? Messages.path(path) : given.equals("-") ? "standard input" : given,
          in.readAllBytes());
    }
  }

  public List<Entry> entries() {
    return entries;
  }

  /** Returns text that changes when the file does. */
  public String fingerprint() {
    return fingerprint;
  }

  /**
   * Returns settings with those that the file declares. Its tolerance gives way to the caller's;
   * anything else that the caller sets otherwise is refused, as it would change what the rules
   * mean.
   *
   * @param encodes whether the run encodes its input, so that types can be set
   */
  public Settings applyTo(Settings given, boolean encodes) {
    Settings settings = given;
    for (Option<?> option : encodes ? DECLARABLE : List.of(Option.NULLS, Option.MAX_ERROR)) {
      if (!declared.has(option) || (option == Option.MAX_ERROR && given.has(option))) {
        continue;
      }
      if (option.arity() == Option.Arity.ONE
          && given.has(option)
          && !given.get(option).equals(declared.get(option))) {
        throw conflict(option.name() + " " + declared.texts(option).get(0), option);
      }
      for (String text : declared.texts(option)) {
        settings = settings.withText(option, text);
      }
    }
    for (Map.Entry<String, String> type :
        encodes ? usedTypes().entrySet() : Set.<Map.Entry<String, String>>of()) {
      String declaration = type.getKey() + "=" + type.getValue();
      if (given.all(Option.COLUMN_TYPE).stream()
          .anyMatch(other -> other.startsWith(type.getKey() + "=") && !other.equals(declaration))) {
        throw conflict("column-type " + declaration, Option.COLUMN_TYPE);
      }
      settings = settings.with(Option.COLUMN_TYPE, declaration);
    }
    return settings;
  }

  /** Refuses a rule that names a column that the table lacks. */
  public void checkNames(List<String> columns) {
    Set<String> known = Set.copyOf(columns);
    for (Entry entry : entries) {
      RuleColumns.of(entry.rule()).stream()
          .filter(column -> !known.contains(column))
          .forEach(column -> ColumnNames.position(columns, column, entry.place()));
    }
  }

  /** Refuses a table that was encoded otherwise than the file declares. */
  public void checkEncoding(Table table) {
    TableDescription description = table.description();
    boolean same =
        !declared.has(Option.TYPES)
            || (declared.get(Option.TYPES) == Types.TEXT) == description.getVerbatim();
    same &= description.getNullValues().containsAll(declared.all(Option.NULL_VALUE));
    for (Map.Entry<String, String> type : usedTypes().entrySet()) {
      ColumnDescription column = table.column(table.names().indexOf(type.getKey()));
      same &=
          column.getDistinct() == 0
              || CellFormats.named(type.getValue()).type() == column.getType();
    }
    if (!same) {
      throw new InputException(
          "The table was encoded with other types or null values than "
              + name
              + " declares. Check its source files instead, or encode them as declared.");
    }
  }

  /** A column that no rule names may have changed its type, or be gone. */
  private Map<String, String> usedTypes() {
    Map<String, String> used = new LinkedHashMap<>(columnTypes);
    used.keySet()
        .retainAll(
            entries.stream()
                .flatMap(entry -> RuleColumns.of(entry.rule()).stream())
                .collect(Collectors.toSet()));
    return used;
  }

  private InputException conflict(String declaration, Option<?> option) {
    return new InputException(
        name
            + " declares "
            + declaration
            + ", and "
            + option
            + " says otherwise. Drop the option, or change the file.");
  }

  private void declare(Tokens tokens) {
    Option<?> option =
        DECLARABLE.stream()
            .filter(each -> tokens.take(each.name()))
            .findFirst()
            .orElseThrow(
                () ->
                    tokens.expected(
                        "a setting",
                        "Give "
                            + OptionText.either(DECLARABLE.stream().map(Option::name).toList())
                            + "."));
    if (option == Option.COLUMN_TYPE) {
      columnTypes.put(tokens.name("a column"), CellFormats.named(tokens.value("a type")).name());
    } else {
      declared = declared.withText(option, tokens.value("a value"));
    }
    if (!tokens.atEnd()) {
      throw tokens.expected("the end of the line", "Put a value with a space in double quotes.");
    }
  }

  private String decode(byte[] bytes) {
    boolean utf16 = bytes.length >= 2 && (bytes[0] ^ bytes[1]) == 1 && (bytes[0] | 1) == -1;
    ByteBuffer in = ByteBuffer.wrap(bytes);
    try {
      String text = (utf16 ? StandardCharsets.UTF_16 : UTF_8).newDecoder().decode(in).toString();
      return text.startsWith("\uFEFF") ? text.substring(1) : text;
    } catch (CharacterCodingException e) {
      long line = 1 + IntStream.range(0, in.position()).filter(at -> bytes[at] == '\n').count();
      throw new InputException(
          name
              + ", line "
              + line
              + ": there are bytes that are not valid UTF-8. Save the rules as UTF-8 text.",
          e);
    }
  }
}
