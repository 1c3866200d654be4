package io.dowser.algorithms.internal.input.lake;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dowser.algorithms.internal.OptionText;
import io.dowser.avro.internal.LakeColumn;
import io.dowser.avro.internal.LakeField;
import io.dowser.avro.internal.ValueType;
import io.dowser.internal.Messages;
import io.dowser.kernel.internal.Bytes;
import io.dowser.table.internal.typed.CellText;
import io.dowser.table.internal.typed.TypedFile.Column;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.iceberg.TableMetadata;
import org.apache.iceberg.TableProperties;
import org.apache.iceberg.mapping.MappedField;
import org.apache.iceberg.mapping.MappedFields;
import org.apache.iceberg.mapping.NameMappingParser;
import org.apache.iceberg.types.Type;
import org.apache.iceberg.types.Types;
import org.apache.iceberg.util.UUIDUtil;
import org.jspecify.annotations.Nullable;

/** Turns the schema of an Iceberg table into columns, and its values into cells. */
final class IcebergColumns {
  private final LakeTable table;
  private final TableMetadata metadata;
  private final IcebergSchemas changes;

  /** By id, what a column is called in the files that were imported and so have no ids. */
  private final Map<Integer, List<List<String>>> importedNames = new HashMap<>();

  private final List<LakeColumn> columns = new ArrayList<>();
  private final List<LakeColumn> dropped = new ArrayList<>();
  private final List<String> leftOut = new ArrayList<>();
  private final Map<Integer, LakeColumn> byId = new HashMap<>();

  IcebergColumns(LakeTable table, TableMetadata metadata, IcebergSchemas changes) {
    this.table = table;
    this.metadata = metadata;
    this.changes = changes;
    String mapping = metadata.properties().get(TableProperties.DEFAULT_NAME_MAPPING);
    if (mapping != null) {
      addNames(NameMappingParser.fromJson(mapping).asMappedFields(), List.of(List.of()));
    }
    flatten(metadata.schema().asStruct(), List.of(), false);
  }

  List<LakeColumn> columns() {
    return columns;
  }

  List<LakeColumn> dropped() {
    return dropped;
  }

  List<String> leftOut() {
    return leftOut;
  }

  List<LakeField> fields() {
    return inside(metadata.schema().asStruct());
  }

  private List<LakeField> inside(Type type) {
    return !type.isNestedType()
        ? List.of()
        : type.asNestedType().fields().stream()
            .filter(field -> !changes.dropped().contains(field.fieldId()))
            .map(
                field ->
                    new LakeField(
                        field.name(),
                        field.fieldId(),
                        importedNames.getOrDefault(field.fieldId(), List.of()).stream()
                            .map(path -> path.get(path.size() - 1))
                            .toList(),
                        field.type().isNestedType()
                            ? OptionText.of(field.type().typeId())
                            : field.type().toString(),
                        inside(field.type()),
                        field.type().isNestedType()
                            ? null
                            : spelt(field.type(), field.initialDefault())))
            .toList();
  }

  /** Returns the column that a delete compares, which the table may have dropped since. */
  LakeColumn compared(int id) {
    LakeColumn column = byId.get(id);
    Types.NestedField field = metadata.schema().findField(id);
    if (column == null && field != null && field.type().isPrimitiveType()) {
      column = column(field, metadata.schema().findColumnName(id));
      dropped.add(column);
    }
    if (column == null) {
      throw new IllegalStateException("a delete compares the unknown column " + id);
    }
    return column;
  }

  /** Spells a value of the metadata as the same value of a data file is spelt. */
  static @Nullable String spelt(Type type, @Nullable Object value) {
    if (value == null) {
      return null;
    }
    byte[] cell =
        switch (type.typeId()) {
          case DATE -> CellText.date(((Number) value).longValue());
          case TIME, TIMESTAMP -> CellText.time((Long) value, CellText.MICROS);
          case TIMESTAMP_NANO -> CellText.time((Long) value, CellText.NANOS);
          case DOUBLE -> CellText.of(((Number) value).doubleValue());
          case UUID, FIXED, BINARY -> CellText.binary(bytes(value));
          default -> CellText.of(value);
        };
    return new String(cell, UTF_8);
  }

  private static byte[] bytes(Object value) {
    if (value instanceof UUID uuid) {
      return UUIDUtil.convert(uuid);
    }
    return value instanceof ByteBuffer buffer ? Bytes.copyOf(buffer) : (byte[]) value;
  }

  private void addNames(MappedFields fields, List<List<String>> parents) {
    for (MappedField field : fields.fields()) {
      List<List<String>> paths = new ArrayList<>();
      parents.forEach(
          parent -> field.names().forEach(name -> paths.add(Column.below(parent, name))));
      if (field.id() != null) {
        importedNames.put(field.id(), paths);
      }
      if (field.nestedMapping() != null) {
        addNames(field.nestedMapping(), paths);
      }
    }
  }

  private void flatten(Types.StructType struct, List<String> parents, boolean mayBeNull) {
    for (Types.NestedField field : struct.fields()) {
      if (changes.dropped().contains(field.fieldId())) {
        continue;
      }
      List<String> path = Column.below(parents, field.name());
      String name = String.join(".", path);
      if (mayBeNull && field.initialDefault() != null) {
        // An old row has the default only where its record is not null, which no column shows.
        throw table.refusal(
            "column %s has a default inside a record that may be null. Export it as Parquet"
                .formatted(Messages.cell(name)));
      }
      if (field.type().isStructType()) {
        flatten(field.type().asStructType(), path, mayBeNull || field.isOptional());
      } else if (field.type().isPrimitiveType() && !changes.variants().contains(field.fieldId())) {
        columns.add(column(field, name));
      } else {
        leftOut.add(name);
      }
    }
  }

  private LakeColumn column(Types.NestedField field, String name) {
    LakeColumn column =
        new LakeColumn(
            name,
            field.fieldId(),
            importedNames.getOrDefault(field.fieldId(), List.of()),
            valueType(field.type()),
            spelt(field.type(), field.initialDefault()));
    byId.put(field.fieldId(), column);
    return column;
  }

  private static ValueType valueType(Type type) {
    return switch (type.typeId()) {
      case INTEGER, LONG, DECIMAL -> ValueType.NUMBER;
      case FLOAT -> ValueType.FLOAT;
      case DOUBLE -> ValueType.DOUBLE;
      case DATE, TIMESTAMP, TIMESTAMP_NANO -> ValueType.DATE;
      case TIME -> ValueType.TIME;
      case BOOLEAN, STRING -> ValueType.TEXT;
      default -> ValueType.BINARY;
    };
  }
}
