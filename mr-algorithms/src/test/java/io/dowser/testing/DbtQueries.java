package io.dowser.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.ArrayList;
import java.util.List;
import org.yaml.snakeyaml.Yaml;

/** Stands in for the macros of dbt and dbt_utils. */
public final class DbtQueries {
  private DbtQueries() {}

  /** Returns a query for the number of rows that the tests of a model's properties return. */
  public static String failures(String yaml, String table) {
    JsonNode model = new ObjectMapper().valueToTree(new Yaml().load(yaml)).at("/models/0");
    StringBuilder sum = new StringBuilder("SELECT 0");
    model.path("data_tests").forEach(test -> sum.append(count(test, table, "")));
    for (JsonNode column : model.path("columns")) {
      String name = '"' + column.get("name").asText() + '"';
      column.get("data_tests").forEach(test -> sum.append(count(test, table, name)));
    }
    return sum.toString().replace("{{ ref(\"" + table + "\") }}", table).replace("{{ '{' }}", "{");
  }

  private static String count(JsonNode test, String table, String column) {
    String macro = test.fieldNames().next();
    JsonNode arguments = test.get(macro).path("arguments");
    String rows =
        "(SELECT * FROM "
            + table
            + " WHERE "
            + test.get(macro).at("/config/where").asText("true")
            + ") m";
    String limit = test.get(macro).at("/config/error_if").asText("");
    String orEqual = arguments.path("inclusive").asBoolean(true) ? "= " : " ";
    String failing =
        switch (macro) {
          case "not_null" -> "WHERE " + column + " IS NULL";
          case "unique" ->
              "WHERE " + column + " IS NOT NULL GROUP BY " + column + " HAVING COUNT(*) > 1";
          case "accepted_values" ->
              "WHERE " + column + " NOT IN (" + list(arguments.get("values")) + ")";
          case "dbt_utils.accepted_range" ->
              "WHERE 1 = 2"
                  + (arguments.has("min_value")
                      ? " OR NOT " + column + " >" + orEqual + arguments.get("min_value").asText()
                      : "")
                  + (arguments.has("max_value")
                      ? " OR NOT " + column + " <" + orEqual + arguments.get("max_value").asText()
                      : "");
          case "dbt_utils.unique_combination_of_columns" ->
              "GROUP BY " + list(arguments.get("combination_of_columns")) + " HAVING COUNT(*) > 1";
          case "dbt_utils.expression_is_true" ->
              "WHERE NOT (" + arguments.get("expression").asText() + ")";
          default -> throw new AssertionError(macro);
        };
    String count = "(SELECT COUNT(*) FROM (SELECT 1 FROM " + rows + " " + failing + ") f)";
    return " + " + (limit.isEmpty() ? count : "CAST(" + count + " " + limit + " AS INT)");
  }

  private static String list(JsonNode items) {
    List<String> texts = new ArrayList<>();
    items.forEach(item -> texts.add(item.asText()));
    return String.join(", ", texts);
  }
}
