package io.dowser.cli;

import io.dowser.algorithms.Command;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import java.util.List;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParseResult;

/** Turns the library's options into picocli's, and the parsed arguments back into settings. */
final class OptionSpecs {
  private OptionSpecs() {}

  static void addTo(CommandSpec spec, List<Option<?>> options) {
    for (Option<?> option : options) {
      if (option == Option.RULES) {
        spec.addPositional(
            PositionalParamSpec.builder()
                .paramLabel(option.label())
                .index("0")
                .required(true)
                .type(String.class)
                .description(option.help())
                .build());
        continue;
      }
      if (option == Option.INPUT) {
        spec.addPositional(
            PositionalParamSpec.builder()
                .paramLabel(option.label())
                .index(spec.positionalParameters().size() + "..*")
                .arity("1..*")
                .required(true)
                .type(String[].class)
                .description(option.help())
                .build());
        continue;
      }
      OptionSpec.Builder builder =
          OptionSpec.builder(option.toString())
              .order(spec.options().size())
              .description(option.help());
      switch (option.arity()) {
        case FLAG -> builder.type(boolean.class);
        case ONE -> builder.type(String.class).paramLabel(option.label());
        case REPEATED, LIST -> builder.type(String[].class).arity("1").paramLabel(option.label());
      }
      spec.addOption(builder.build());
    }
  }

  static Settings read(Command command, ParseResult arguments) {
    boolean hasRules = Option.RULES.appliesTo(command);
    Settings settings =
        Settings.of(command, arguments.matchedPositionalValue(hasRules ? 1 : 0, new String[0]));
    if (hasRules) {
      settings = settings.with(Option.RULES, arguments.matchedPositionalValue(0, ""));
    }
    for (Option<?> option : Option.all()) {
      OptionSpec given =
          !option.toString().startsWith("-") ? null : arguments.matchedOption(option.toString());
      if (given != null) {
        List<String> texts =
            option.arity() == Option.Arity.FLAG
                ? List.of(String.valueOf(given.<Boolean>getValue()))
                : given.originalStringValues();
        for (String text : texts) {
          settings = settings.withText(option, text);
        }
      }
    }
    return settings;
  }
}
