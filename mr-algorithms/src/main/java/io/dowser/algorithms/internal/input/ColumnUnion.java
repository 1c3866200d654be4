package io.dowser.algorithms.internal.input;

import io.dowser.algorithms.internal.engine.Step;
import io.dowser.avro.internal.CellSource;
import io.dowser.avro.internal.FileLayout;
import io.dowser.avro.internal.ValueType;
import io.dowser.internal.Messages;
import io.dowser.table.internal.values.CellFormats;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The columns of files whose schema evolved: all that any file has, in the order in which they are
 * met. Making the union tells each file's layout where it has them.
 */
final class ColumnUnion {
  /** A column of the table. The owner is the first file that gave it a type. */
  private static final class Column {
    final String name;
    final Set<ValueType> types = new HashSet<>();
    SourceFile owner;
    String ownerType = "";
    int field;

    Column(String name, SourceFile owner) {
      this.name = name;
      this.owner = owner;
    }

    /** Bytes beside binary are binary, and so are the strings beside those. */
    ValueType bytesType() {
      return types.contains(ValueType.BINARY)
          ? ValueType.BINARY
          : types.contains(ValueType.BYTES) ? ValueType.BYTES : ValueType.NULL;
    }
  }

  private final Map<String, Column> columns = new LinkedHashMap<>();

  /** By a name in lower case, a file that has it in two spellings. Those must match exactly. */
  private final Map<String, SourceFile> ambiguous = new HashMap<>();

  /** Joins the files' columns, and refuses a real conflict. The function gives a file's names. */
  ColumnUnion(List<SourceFile> files, Function<SourceFile, List<String>> tidyNames) {
    Map<List<String>, List<String>> distinctNames = new HashMap<>();
    Set<String> exact = new HashSet<>();
    for (SourceFile file : files) {
      if (!distinctNames.containsKey(file.names())) {
        List<String> names = distinct(tidyNames.apply(file));
        distinctNames.put(file.names(), names);
        Set<String> seen = new HashSet<>();
        names.stream()
            .filter(name -> !seen.add(fold(name)))
            .forEach(name -> ambiguous.putIfAbsent(fold(name), file));
        names.stream().filter(name -> file.equals(ambiguous.get(fold(name)))).forEach(exact::add);
      }
    }
    for (SourceFile file : files) {
      add(file, distinctNames.getOrDefault(file.names(), List.of()), tidyNames.apply(file), exact);
    }
    settleShapes(files);
    int field = 0;
    for (Column column : columns.values()) {
      column.field = field++;
    }
    for (SourceFile file : files) {
      place(file, distinctNames.getOrDefault(file.names(), List.of()));
    }
    refuseStrangers(files);
  }

  /** Returns the names, as the first file that has each spells it. */
  List<String> names() {
    return columns.values().stream().map(column -> column.name).toList();
  }

  List<String> formats() {
    return columns.values().stream()
        .map(column -> column.ownerType.isEmpty() ? CellFormats.TEXT.name() : column.ownerType)
        .toList();
  }

  /** Gives a field a constant in a file that lacks it. */
  static void fillGap(SourceFile file, int field, String value) {
    FileLayout layout = file.layout();
    if (layout.getTyped() != null && isGap(layout, field)) {
      layout.getTyped().getSpecial().add(new CellSource(field, -1, ValueType.TEXT, value));
    }
  }

  /** Says which columns are null because some files lack them. */
  static void tellGaps(List<SourceFile> files, List<String> names, Step step) {
    Set<Integer> fields = new TreeSet<>();
    List<SourceFile> lacking = new ArrayList<>();
    for (SourceFile file : files) {
      List<Integer> gaps =
          IntStream.range(0, file.layout().getOrder().size())
              .filter(field -> isGap(file.layout(), field))
              .boxed()
              .toList();
      fields.addAll(gaps);
      if (!gaps.isEmpty()) {
        lacking.add(file);
      }
    }
    if (!lacking.isEmpty()) {
      step.notice(
          "Not every file has %s. A column is null in the rows of a file that lacks it: %s%s."
              .formatted(
                  Messages.names(fields.stream().map(names::get).toList()),
                  lacking.get(0).name(),
                  lacking.size() == 1
                      ? ""
                      : " and " + Messages.count(lacking.size() - 1, "more file")));
    }
  }

  private static boolean isGap(FileLayout layout, int field) {
    return !layout.getOrder().isEmpty()
        && layout.getOrder().get(field) < 0
        && (layout.getTyped() == null
            || layout.getTyped().getSpecial().stream().noneMatch(cell -> cell.getField() == field));
  }

  private void add(SourceFile file, List<String> names, List<String> typed, Set<String> exact) {
    for (int own = 0; own < names.size(); own++) {
      String name = names.get(own);
      SourceFile twice = ambiguous.get(fold(name));
      if (twice != null && !exact.contains(name)) {
        throw SourceFile.mismatch(
            twice,
            file,
            "column %s of the second could be any of several in the first, which differ only in letter case"
                .formatted(Messages.cell(name)),
            "Rename one");
      }
      String shown = typed.get(own);
      Column column = columns.computeIfAbsent(key(name), unused -> new Column(shown, file));
      ValueType type = file.types().get(own);
      column.types.add(type);
      if (column.ownerType.isEmpty()) {
        column.owner = file;
        column.ownerType = LakeColumns.format(type);
      } else if (type != ValueType.NULL && !LakeColumns.format(type).equals(column.ownerType)) {
        throw conflict(column, file, LakeColumns.format(type));
      }
    }
  }

  /** A column that is a record or a list elsewhere is a conflict, unless it has the null type. */
  private void settleShapes(List<SourceFile> files) {
    Set<List<List<String>>> seen = new HashSet<>();
    for (SourceFile file : files) {
      if (!seen.add(List.of(file.names(), file.leftOut()))) {
        continue;
      }
      Set<String> own = new HashSet<>();
      file.names().forEach(name -> own.add(key(name)));
      Map<String, String> shapes = new LinkedHashMap<>();
      file.leftOut().forEach(name -> shapes.put(key(name), "a list, a map or a union"));
      for (String name : file.names()) {
        for (int dot = name.indexOf('.'); dot >= 0; dot = name.indexOf('.', dot + 1)) {
          shapes.put(key(name.substring(0, dot)), "a record");
        }
      }
      // A file may have both "a" and "a.b" as plain names, and then so may the table.
      shapes.keySet().removeAll(own);
      for (Map.Entry<String, String> shape : shapes.entrySet()) {
        Column column = columns.get(shape.getKey());
        if (column != null && column.ownerType.isEmpty()) {
          columns.remove(shape.getKey());
        } else if (column != null && !hasFields(column.owner, shape.getKey())) {
          throw conflict(column, file, shape.getValue());
        }
      }
    }
  }

  private static boolean hasFields(SourceFile file, String name) {
    return file.names().stream().anyMatch(other -> fold(other).startsWith(fold(name) + "."));
  }

  /** Turns a layout by the file's own columns into one by the table's. */
  private void place(SourceFile file, List<String> names) {
    FileLayout layout = file.layout();
    Map<Integer, CellSource> given = new HashMap<>();
    if (layout.getTyped() != null) {
      layout.getTyped().getSpecial().forEach(source -> given.put(source.getField(), source));
    }
    List<Integer> order = new ArrayList<>(Collections.nCopies(columns.size(), -1));
    List<CellSource> special = new ArrayList<>();
    for (int own = 0; own < names.size(); own++) {
      Column column = columns.get(key(names.get(own)));
      if (column == null) {
        continue;
      }
      int position = layout.getOrder().isEmpty() ? own : layout.getOrder().get(own);
      order.set(column.field, position);
      CellSource source = given.get(own);
      if (column.bytesType() != ValueType.NULL && position >= 0) {
        special.add(new CellSource(column.field, position, column.bytesType(), null));
      } else if (source != null) {
        source.setField(column.field);
        special.add(source);
      }
    }
    boolean same = IntStream.range(0, order.size()).allMatch(field -> order.get(field) == field);
    layout.setOrder(same ? List.of() : order);
    if (layout.getTyped() != null) {
      layout.getTyped().setSpecial(special);
    }
  }

  /** A file that shares no column with the others is of another table. */
  private void refuseStrangers(List<SourceFile> files) {
    Set<String> linked = new HashSet<>();
    files.get(0).names().forEach(name -> linked.add(fold(name.strip())));
    List<SourceFile> left = new ArrayList<>(files);
    for (int before = -1; before != left.size(); ) {
      before = left.size();
      left.removeIf(
          file -> {
            List<String> names = file.names().stream().map(name -> fold(name.strip())).toList();
            boolean shares = names.isEmpty() || names.stream().anyMatch(linked::contains);
            if (shares) {
              linked.addAll(names);
            }
            return shares;
          });
    }
    if (!left.isEmpty()) {
      throw SourceFile.mismatch(
          files.get(0), left.get(0), "they have no column in common", "Name only one table");
    }
  }

  private static RuntimeException conflict(Column column, SourceFile file, String type) {
    return SourceFile.mismatch(
        column.owner,
        file,
        "column %s is %s in the first and %s in the second"
            .formatted(Messages.cell(column.name), column.ownerType, type),
        "Write both with one schema");
  }

  private String key(String name) {
    return ambiguous.containsKey(fold(name)) ? name : fold(name);
  }

  private static String fold(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  /** Returns the names as rules spell them: none is empty, and no two are the same. */
  static List<String> distinct(List<String> typed) {
    List<String> names = new ArrayList<>(typed);
    Set<String> taken = new HashSet<>(names);
    Map<String, Integer> lastNumbers = new HashMap<>();
    for (int field = 0; field < names.size(); field++) {
      String name = names.get(field);
      int number = name.isEmpty() ? field + 1 : lastNumbers.merge(name, 1, Integer::sum);
      if (name.isEmpty() || number > 1) {
        String stem = name.isEmpty() ? "column" : name;
        while (!taken.add(stem + "_" + number)) {
          number++;
        }
        names.set(field, stem + "_" + number);
      }
    }
    return names;
  }
}
