package io.dowser.algorithms.internal.rules;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import io.dowser.algorithms.Column;
import io.dowser.algorithms.Condition;
import io.dowser.algorithms.Dependency;
import io.dowser.algorithms.internal.OptionText;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Reads one rule as --format jsonl prints it. Fields that it does not know are passed over. */
final class JsonRuleParser {
  private static final ObjectMapper MAPPER =
      new ObjectMapper()
          .enable(
              DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS,
              DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .configure(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES, false);

  private JsonRuleParser() {}

  static Dependency parse(String line) {
    JsonNode rule;
    try {
      rule = MAPPER.readTree(line);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException(
          "this is not one JSON object. Give each rule a line of its own, as --format jsonl does.",
          e);
    }
    return switch (oneOf(rule, "kind", List.of("ucc", "fd", "od", "list-od", "dc"))) {
      case "ucc" -> new Dependency.Ucc(columns(rule, "columns"));
      case "fd" -> new Dependency.Fd(columns(rule, "lhs"), column(rule, "rhs"));
      case "od" ->
          new Dependency.Od(
              columns(rule, "context"),
              column(rule, "left"),
              column(rule, "right"),
              oneOf(rule, "direction", List.of(Dependency.Direction.values())));
      case "list-od" ->
          new Dependency.ListOd(
              list(rule, "lhs", JsonRuleParser::sortKey),
              list(rule, "rhs", JsonRuleParser::sortKey));
      default -> new Dependency.Dc(list(rule, "predicates", JsonRuleParser::condition));
    };
  }

  private static Condition condition(JsonNode predicate) {
    Tokens sign = new Tokens(text(predicate.path("op"), "op"));
    Condition.Operator operator = RuleParser.operator(sign);
    if (!sign.atEnd()) {
      throw wrong("op", "=, !=, <, <=, > or >=");
    }
    return RuleParser.condition(
        operand(predicate.path("left")), operator, operand(predicate.path("right")));
  }

  private static Condition.Operand operand(JsonNode operand) {
    JsonNode value = operand.path("value");
    if (value.isValueNode()) {
      return new Condition.Constant(
          value.isNull() ? null : value.asText(), !value.isNull() && !value.isNumber());
    }
    return new Condition.RowCell(
        oneOf(operand, "row", List.of(Condition.Row.values())), column(operand, "column"));
  }

  private static Dependency.SortKey sortKey(JsonNode key) {
    return new Dependency.SortKey(column(key, "column"), key.path("descending").asBoolean());
  }

  private static List<Column> columns(JsonNode object, String field) {
    return list(object, field, name -> Column.named(text(name, field)));
  }

  private static Column column(JsonNode object, String field) {
    return Column.named(text(object.path(field), field));
  }

  private static <T> List<T> list(JsonNode object, String field, Function<JsonNode, T> item) {
    if (!object.path(field).isArray()) {
      throw wrong(field, "a list");
    }
    List<T> items = new ArrayList<>();
    object.path(field).forEach(node -> items.add(item.apply(node)));
    return items;
  }

  private static <T> T oneOf(JsonNode object, String field, List<T> choices) {
    String given = object.path(field).asText();
    return choices.stream()
        .filter(choice -> OptionText.of(choice).equals(given))
        .findFirst()
        .orElseThrow(() -> wrong(field, OptionText.either(choices)));
  }

  private static String text(JsonNode node, String field) {
    if (!node.isTextual()) {
      throw wrong(field, "text in quotes");
    }
    return node.textValue();
  }

  private static IllegalArgumentException wrong(String field, String wanted) {
    return new IllegalArgumentException(
        "the field \"" + field + "\" is missing or wrong. Give " + wanted + ".");
  }
}
