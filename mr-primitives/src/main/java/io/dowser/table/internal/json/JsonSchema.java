package io.dowser.table.internal.json;

import io.dowser.avro.internal.JsonField;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The fields that some JSON objects have between them, and the columns that they make. */
public final class JsonSchema {
  /** More fields than this come from keys that are data, such as ids. */
  public static final int MOST_FIELDS = 10_000;

  public static final String TOO_MANY_FIELDS =
      "the objects have more than 10,000 different fields, which is the limit. Remove the objects whose keys are data, such as ids or dates.";

  private final Map<String, JsonField> fields = new LinkedHashMap<>();

  /** Adds the fields of the objects that come next. */
  public JsonSchema add(List<JsonField> more) {
    for (JsonField field : more) {
      fields.merge(
          field.getName(),
          field,
          (old, next) -> new JsonField(old.getName(), old.getKinds() | next.getKinds()));
    }
    return this;
  }

  public int size() {
    return fields.size();
  }

  public boolean has(String name) {
    return fields.containsKey(name);
  }

  /** Tells whether an object around a field is a list in some row. */
  public boolean isBelowList(String name) {
    return name.contains(".") && isInList(name.substring(0, name.lastIndexOf('.')));
  }

  public JsonField field(String name) {
    return Objects.requireNonNull(fields.get(name));
  }

  /** Returns the fields that hold single values, or only null, in the order in which they came. */
  public List<String> columns() {
    return fields.values().stream()
        .filter(field -> field.getKinds() != JsonKind.OBJECT.bit())
        .map(JsonField::getName)
        .filter(name -> !isInList(name))
        .toList();
  }

  /** Returns the fields that are a list in some row. */
  public List<String> lists() {
    return fields.values().stream().filter(JsonKind.LIST::isIn).map(JsonField::getName).toList();
  }

  /** Tells whether a field, or an object around it, is a list in some row. */
  private boolean isInList(String name) {
    for (int end = name.length(); end > 0; end = name.lastIndexOf('.', end - 1)) {
      JsonField outer = fields.get(name.substring(0, end));
      if (outer != null
          && JsonKind.LIST.isIn(outer)
          && (end == name.length() || JsonKind.OBJECT.isIn(outer))) {
        return true;
      }
    }
    return false;
  }
}
