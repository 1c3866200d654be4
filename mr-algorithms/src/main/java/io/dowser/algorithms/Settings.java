package io.dowser.algorithms;

import io.dowser.InputException;
import io.dowser.algorithms.internal.OptionText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A command with its options. It is immutable, and every value in it has been checked. */
public final class Settings {
  private final Command command;
  private final Map<Option<?>, List<String>> values;

  private Settings(Command command, Map<Option<?>, List<String>> values) {
    this.command = command;
    this.values = values;
  }

  /** Returns a command on some inputs, with every option at its default. */
  public static Settings of(Command command, String... inputs) {
    Settings settings = new Settings(command, Map.of());
    for (String input : inputs) {
      settings = settings.with(Option.INPUT, input);
    }
    return settings;
  }

  /** Sets an option, or adds a value to one that takes several. */
  public <T> Settings with(Option<T> option, T value) {
    return add(option, List.of(OptionText.of(value)));
  }

  /** Does the same with a value as a user types it. */
  public Settings withText(Option<?> option, String text) {
    boolean isList = option.arity() == Option.Arity.LIST;
    return add(option, isList ? OptionText.split(text, option.toString()) : List.of(text));
  }

  /** Returns another command with those of these options that it takes. */
  public Settings forCommand(Command other) {
    Map<Option<?>, List<String>> kept = new HashMap<>(values);
    kept.keySet().removeIf(option -> !option.appliesTo(other));
    return new Settings(other, kept);
  }

  public Command command() {
    return command;
  }

  /** Tells whether an option was given. */
  public boolean has(Option<?> option) {
    return values.containsKey(option);
  }

  /** Returns the value of an option that takes one, or its default. */
  public <T> T get(Option<T> option) {
    return has(option) ? all(option).get(0) : option.fallback();
  }

  /** Returns the values that were given for an option. */
  public <T> List<T> all(Option<T> option) {
    return values.getOrDefault(option, List.of()).stream().map(option::parse).toList();
  }

  /** Returns an option's values as a user types them, with the default if it takes one value. */
  public List<String> texts(Option<?> option) {
    return takesSeveral(option)
        ? values.getOrDefault(option, List.of())
        : List.of(OptionText.of(get(option)));
  }

  private Settings add(Option<?> option, List<String> texts) {
    if (!option.appliesTo(command)) {
      throw new InputException(
          option + " does not apply to " + OptionText.of(command) + ". Drop it.");
    }
    texts.forEach(option::parse);
    List<String> all = new ArrayList<>(takesSeveral(option) ? texts(option) : List.of());
    all.addAll(texts);
    Map<Option<?>, List<String>> changed = new HashMap<>(values);
    changed.put(option, List.copyOf(all));
    return new Settings(command, changed);
  }

  private static boolean takesSeveral(Option<?> option) {
    return option.arity() == Option.Arity.REPEATED || option.arity() == Option.Arity.LIST;
  }
}
