package io.dowser.algorithms.internal.input.lake;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Adapts the schemas in an Iceberg table's metadata, in memory, to what the library can plan.
 *
 * @param variants the ids of the columns that now pass for binary, and are to be left out
 * @param dropped the ids of the columns that are now back in the current schema
 */
record IcebergSchemas(Set<Integer> variants, Set<Integer> dropped) {
  static IcebergSchemas adapt(JsonNode metadata) {
    IcebergSchemas changes = new IcebergSchemas(new HashSet<>(), new HashSet<>());
    JsonNode schemas = metadata.path("schemas");
    changes.replaceNewTypes(schemas);
    for (JsonNode current : schemas) {
      if (current.path("schema-id").equals(metadata.path("current-schema-id"))) {
        for (int older = schemas.size() - 1; older >= 0; older--) {
          changes.restoreDropped(current, schemas.get(older).deepCopy());
        }
      }
    }
    return changes;
  }

  /** Replaces the types that are newer than the library with those that are stored alike. */
  private void replaceNewTypes(JsonNode node) {
    for (String key : List.of("type", "element", "key", "value")) {
      String type = node.path(key).asText();
      if (type.matches("variant|unknown|geometry.*|geography.*")) {
        ((ObjectNode) node).put(key, type.equals("unknown") ? "string" : "binary");
        if (type.equals("variant") && node.has("id")) {
          variants.add(node.path("id").asInt());
        }
      }
    }
    node.forEach(this::replaceNewTypes);
  }

  /**
   * A delete may compare a column that was dropped, and the library looks only for current ones.
   */
  private void restoreDropped(JsonNode current, JsonNode older) {
    Map<Integer, JsonNode> present = new HashMap<>();
    current.path("fields").forEach(field -> present.put(field.path("id").asInt(), field));
    for (JsonNode field : older.path("fields")) {
      int id = field.path("id").asInt();
      JsonNode same = present.get(id);
      if (same != null) {
        restoreDropped(same.path("type"), field.path("type"));
      } else if (current.path("fields") instanceof ArrayNode fields) {
        fields.add(((ObjectNode) field).put("name", "(dropped column " + id + ")"));
        dropped.add(id);
      }
    }
  }
}
