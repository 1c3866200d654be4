package io.dowser.algorithms.internal.rule.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.InputException;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.internal.engine.Pipes;
import io.dowser.algorithms.internal.engine.UserPaths;
import io.dowser.algorithms.internal.rule.Rule;
import io.dowser.algorithms.internal.rule.Tokens;
import io.dowser.algorithms.internal.rule.expression.Expression;
import io.dowser.algorithms.internal.rule.expression.RowCondition;
import io.dowser.internal.ColumnNames;
import io.dowser.internal.Messages;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** A file of rules, with the settings that it declares. */
public final class RuleFile {
  /** A rule, with its file and line for messages. */
  public record Entry(Rule rule, String place) {
    /** Returns the rule with a tolerance as its own allowance, if that applies to it. */
    public Rule allowing(BigDecimal maxError) {
      if (maxError.signum() == 0
          || rule.allowance().isPresent()
          || rule.unit() == Rule.Unit.ROW_COUNT) {
        return rule;
      }
      return new QualifiedRule(
          rule instanceof QualifiedRule qualified ? qualified.rule() : rule,
          rule.where(),
          Optional.of(maxError));
    }
  }

  private final String name;
  private final String fingerprint;
  private final List<Entry> entries = new ArrayList<>();
  private final StringBuilder settingLines = new StringBuilder();
  private final Declarations declarations;

  /** Reads rules from the bytes of a file. */
  public RuleFile(String name, byte[] bytes) {
    this.name = name;
    this.declarations = new Declarations(name);
    CRC32 checksum = new CRC32();
    checksum.update(bytes);
    this.fingerprint = bytes.length + " " + checksum.getValue();
    List<String> lines = decode(bytes).lines().toList();
    for (int line = 0; line < lines.size(); line++) {
      String place = name + ", line " + (line + 1);
      try {
        Tokens tokens = new Tokens(lines.get(line));
        if (tokens.take("set")) {
          declarations.read(tokens);
          settingLines.append(lines.get(line).strip()).append('\n');
        } else if (!tokens.atEnd()) {
          entries.add(new Entry(Rules.parse(lines.get(line)), place));
        }
      } catch (IllegalArgumentException | InputException e) {
        throw new InputException(place + ": " + e.getMessage(), e);
      }
    }
    // A search that found nothing still declares its null rule. An empty file is more likely a
    // mistake.
    if (entries.isEmpty() && !declarations.hasNullRule()) {
      throw new InputException(
          name + " holds no rule, so a check of it could not fail. Add one, such as unique [id].");
    }
    declarations.keepTypesOf(columns());
  }

  /** Reads the rules that the settings name: a file, or the rules.txt of an output folder. */
  public static RuleFile read(Configuration conf, Settings settings) throws IOException {
    String given = settings.get(Option.RULES);
    Optional<Path> copy = Pipes.copy(conf, given, Pipes.RULES);
    Path path = copy.orElseGet(() -> UserPaths.qualified(conf, given));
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

  /** Returns the {@code set} lines as they were written. */
  public String settingLines() {
    return settingLines.toString();
  }

  public Declarations declarations() {
    return declarations;
  }

  /** Returns the columns that the rules name. */
  public Set<String> columns() {
    return entries.stream()
        .flatMap(entry -> entry.rule().names().stream())
        .collect(Collectors.toSet());
  }

  /** Refuses a rule that names a column that the table lacks. */
  public void checkNames(List<String> columns) {
    Set<String> known = Set.copyOf(columns);
    for (Entry entry : entries) {
      Stream.concat(entry.rule().test().stream(), entry.rule().where().stream())
          .forEach(condition -> checkNames(condition, columns, entry.place()));
      entry.rule().names().stream()
          .filter(column -> !known.contains(column))
          .forEach(column -> ColumnNames.position(columns, column, entry.place()));
    }
  }

  private static void checkNames(RowCondition condition, List<String> columns, String place) {
    for (Expression column : condition.root().columns().toList()) {
      try {
        ColumnNames.position(columns, column.text(), place);
      } catch (InputException e) {
        throw new InputException(condition.mark(String.valueOf(e.getMessage()), column), e);
      }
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
