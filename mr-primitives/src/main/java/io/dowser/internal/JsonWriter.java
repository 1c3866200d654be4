package io.dowser.internal;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.SerializableString;
import com.fasterxml.jackson.core.io.CharacterEscapes;
import com.fasterxml.jackson.core.io.SerializedString;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Writes all of Dowser's JSON, on Jackson's generator. Numbers have no exponent, and text has no
 * character that a screen would act on.
 */
public final class JsonWriter {
  private static final JsonFactory JSON = new JsonFactory().setCharacterEscapes(new Escapes());

  private final StringWriter text = new StringWriter();
  private final JsonGenerator json;

  @FunctionalInterface
  private interface Token {
    void write() throws IOException;
  }

  /** Begins one value, on one line. */
  public JsonWriter() {
    try {
      json = JSON.createGenerator(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Has the value written on indented lines. */
  public JsonWriter indented() {
    json.useDefaultPrettyPrinter();
    return this;
  }

  /** Begins an object. */
  public JsonWriter begin() {
    return write(json::writeStartObject);
  }

  public JsonWriter end() {
    return write(json::writeEndObject);
  }

  /** Begins a field, whose value must follow. */
  public JsonWriter name(String name) {
    return write(() -> json.writeFieldName(name));
  }

  /** Writes a field, unless its value is null. */
  public JsonWriter put(String name, @Nullable Object value) {
    return value == null ? this : name(name).value(value);
  }

  /** Writes a field that is a list, with a function that writes one item. */
  public <T> JsonWriter putList(String name, List<T> items, Consumer<? super T> item) {
    return name(name).list(items, item);
  }

  /** Writes a field that is a list of texts. */
  public <T> JsonWriter putTexts(String name, List<T> items, Function<? super T, String> spelling) {
    return putList(name, items, item -> value(spelling.apply(item)));
  }

  private <T> JsonWriter list(List<T> items, Consumer<? super T> item) {
    write(json::writeStartArray);
    items.forEach(item);
    return write(json::writeEndArray);
  }

  /**
   * Writes null, a boolean, a number, a list of such, an array of longs, or else an object's text.
   */
  public JsonWriter value(@Nullable Object value) {
    if (value instanceof List<?> items) {
      return list(items, this::value);
    }
    if (value instanceof long[] numbers) {
      return value(Arrays.stream(numbers).boxed().toList());
    }
    if (value instanceof Double real) {
      return value(BigDecimal.valueOf(real).stripTrailingZeros());
    }
    if (value instanceof Number number) {
      return number(number instanceof BigDecimal exact ? exact.toPlainString() : number.toString());
    }
    return write(
        value == null
            ? json::writeNull
            : value instanceof Boolean truth
                ? () -> json.writeBoolean(truth)
                : () -> json.writeString(value.toString()));
  }

  /** Writes a number that is spelt as JSON has it. */
  public JsonWriter number(String digits) {
    return write(() -> json.writeNumber(digits));
  }

  /** Ends the value, and returns it with a line end. */
  public String line() {
    write(json::close);
    return text + "\n";
  }

  private JsonWriter write(Token token) {
    try {
      token.write();
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The escapes of {@link Messages#quoted}. */
  private static final class Escapes extends CharacterEscapes {
    private static final long serialVersionUID = 1;

    @Override
    public int[] getEscapeCodesForAscii() {
      int[] codes = standardAsciiEscapesForJSON();
      Arrays.setAll(codes, c -> Messages.isHidden(c) ? ESCAPE_CUSTOM : codes[c]);
      return codes;
    }

    @Override
    public @Nullable SerializableString getEscapeSequence(int c) {
      String quoted = Messages.isHidden(c) ? Messages.quoted(Character.toString(c)) : null;
      return quoted == null ? null : new SerializedString(quoted.substring(1, quoted.length() - 1));
    }
  }
}
