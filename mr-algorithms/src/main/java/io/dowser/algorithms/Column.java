package io.dowser.algorithms;

import io.dowser.internal.Messages;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A column that a rule names. Its {@code toString} is its spelling in the text form. */
public final class Column {
  private static final Pattern PLAIN = Pattern.compile("[A-Za-z_][A-Za-z0-9_]*");

  private final String name;
  private final String json;
  private final String text;

  private Column(String name) {
    this.name = name;
    this.json = Messages.quoted(name);
    this.text = PLAIN.matcher(name).matches() ? name : json;
  }

  public static Column named(String name) {
    return new Column(name);
  }

  public String name() {
    return name;
  }

  /** Returns the name as a JSON string. */
  public String toJson() {
    return json;
  }

  @Override
  public String toString() {
    return text;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Column column && name.equals(column.name);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }
}
