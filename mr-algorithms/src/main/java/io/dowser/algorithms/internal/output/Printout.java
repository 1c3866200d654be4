package io.dowser.algorithms.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.InputException;
import io.dowser.algorithms.Format;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.internal.OptionText;
import io.dowser.algorithms.internal.rule.SqlSyntax;
import io.dowser.algorithms.internal.rule.file.RuleFile;
import io.dowser.algorithms.internal.rule.file.RuleVisitor;
import io.dowser.table.internal.values.CellFormat;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;
import java.util.function.Function;

/** Prints a stream of rules. */
public final class Printout {
  private static final int BUFFER_CHARS = 1 << 15;

  /** Rules that can be streamed. */
  @FunctionalInterface
  public interface Rules {
    void forEach(RuleVisitor visitor) throws IOException;
  }

  private Printout() {}

  /** Returns the ending of a file in a format. */
  public static String extension(Format format) {
    return switch (format) {
      case TEXT -> "txt";
      case DBT -> "yml";
      case JUNIT -> "xml";
      default -> OptionText.of(format);
    };
  }

  /**
   * Prints as UTF-8.
   *
   * @param approximate whether exact rules carry their error too
   */
  public static void print(
      Rules rules, Format format, Settings settings, boolean approximate, OutputStream out)
      throws IOException {
    print(rules, printer(format, settings, approximate, column -> Optional.empty()), out);
  }

  /** Returns a rule file in another format. Nothing is returned unless every rule has that form. */
  public static String export(RuleFile file, Settings given) {
    Settings settings = file.declarations().applyTo(given, false);
    Format format = settings.get(Option.FORMAT);
    if (format == Format.METANOME || format == Format.JUNIT) {
      throw new InputException("export prints as sql, dbt, jsonl, csv or text. Give one of them.");
    }
    RulePrinter printer = printer(format, settings, false, file.declarations()::typeOrText);
    boolean isRuleFile = format == Format.TEXT || format == Format.JSONL;
    StringBuilder lines = new StringBuilder(isRuleFile ? file.settingLines() : "");
    printer.begin(lines);
    for (RuleFile.Entry entry : file.entries()) {
      try {
        printer.append(
            isRuleFile ? entry.rule() : entry.allowing(settings.get(Option.MAX_ERROR)),
            0,
            null,
            lines);
      } catch (InputException e) {
        throw new InputException(entry.place() + ": " + e.getMessage(), e);
      }
    }
    printer.end(lines);
    return lines.toString();
  }

  private static RulePrinter printer(
      Format format,
      Settings settings,
      boolean approximate,
      Function<String, Optional<CellFormat>> types) {
    SqlSyntax syntax = new SqlSyntax(settings.get(Option.DIALECT));
    return switch (format) {
      case TEXT -> new TextPrinter(approximate);
      case JSONL -> new JsonPrinter(approximate);
      case CSV -> new CsvPrinter();
      case SQL -> new SqlPrinter(TableName.of(settings), settings.get(Option.NULLS), syntax, types);
      case DBT -> new DbtPrinter(TableName.of(settings), settings.get(Option.NULLS), syntax, types);
      case METANOME -> new MetanomePrinter(TableName.of(settings));
      case JUNIT ->
          throw new IllegalArgumentException("JUnit's XML holds verdicts, and no list of rules");
    };
  }

  private static void print(Rules rules, RulePrinter printer, OutputStream out) throws IOException {
    StringBuilder lines = new StringBuilder();
    printer.begin(lines);
    rules.forEach(
        (rule, error, score) -> {
          printer.append(rule, error, score, lines);
          if (lines.length() >= BUFFER_CHARS) {
            out.write(lines.toString().getBytes(UTF_8));
            lines.setLength(0);
          }
        });
    printer.end(lines);
    out.write(lines.toString().getBytes(UTF_8));
    out.flush();
  }
}
