package io.dowser.algorithms.internal.rule;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import io.dowser.algorithms.Column;
import io.dowser.algorithms.internal.OptionText;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** The JSON object of a rule, or one inside it. Fields that nobody asks for are passed over. */
public record JsonFields(JsonNode node) {
  /** Made on first use, since it takes longer than a small check. */
  private static final class Mapper {
    static final ObjectMapper EXACT =
        new ObjectMapper()
            .enable(
                DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS,
                DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .configure(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES, false);
  }

  public static JsonFields parse(String line) {
    try {
      return new JsonFields(Mapper.EXACT.readTree(line));
    } catch (IOException e) {
      throw new IllegalArgumentException(
          "this is not one JSON object. Give each rule a line of its own, as --format jsonl does.",
          e);
    }
  }

  public JsonFields object(String field) {
    return new JsonFields(node.path(field));
  }

  public String text(String field) {
    return object(field).asText(field);
  }

  public boolean has(String field) {
    return node.hasNonNull(field);
  }

  /** Returns a field that is false if it is left out. */
  public boolean flag(String field) {
    if (has(field) && !node.path(field).isBoolean()) {
      throw wrong(field, "true or false");
    }
    return node.path(field).booleanValue();
  }

  public Column column(String field) {
    return Column.named(text(field));
  }

  public List<Column> columns(String field) {
    return list(field, name -> Column.named(name.asText(field)));
  }

  public <T> List<T> list(String field, Function<JsonFields, T> item) {
    if (!node.path(field).isArray()) {
      throw wrong(field, "a list");
    }
    List<T> items = new ArrayList<>();
    node.path(field).forEach(each -> items.add(item.apply(new JsonFields(each))));
    return items;
  }

  public <T> T oneOf(String field, List<T> choices) {
    return choices.stream()
        .filter(choice -> OptionText.of(choice).equals(node.path(field).asText()))
        .findFirst()
        .orElseThrow(() -> wrong(field, OptionText.either(choices)));
  }

  public static IllegalArgumentException wrong(String field, String wanted) {
    return new IllegalArgumentException(
        "the field \"" + field + "\" is missing or wrong. Give " + wanted + ".");
  }

  private String asText(String field) {
    if (!node.isTextual()) {
      throw wrong(field, "text in quotes");
    }
    return node.textValue();
  }
}
