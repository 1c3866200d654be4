package io.dowser.scan.internal.source;

import io.dowser.avro.internal.ColumnRequest;
import io.dowser.avro.internal.ParseRequest;
import io.dowser.scan.internal.batch.ColumnCells;
import io.dowser.scan.internal.batch.StoredBatch;
import io.dowser.scan.internal.batch.TypedBatch;
import io.dowser.table.internal.typed.CellBatch;
import io.dowser.table.internal.values.TypeSurvey;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Decides which rows are unreadable because a cell does not fit its column's type. */
final class TypeJudge {
  private final List<ColumnRequest> columns;
  private final List<TypeSurvey> types;
  private final TypedBatch typed;
  private final List<ColumnRequest> shown;
  private final TypedBatch whole;

  /** Takes the columns whose cells are kept of such a row. */
  TypeJudge(ParseRequest request, List<ColumnRequest> shown) {
    columns = columns(request);
    this.shown = columns.isEmpty() ? List.of() : shown;
    whole = new TypedBatch(ParseRequest.newBuilder(request).setColumns(this.shown).build());
    types =
        columns.stream().map(column -> new TypeSurvey(column, request.getNullValues())).toList();
    typed = new TypedBatch(ParseRequest.newBuilder(request).setColumns(columns).build());
  }

  /** Returns the columns that it tests. There are none without a {@code readable} rule. */
  static List<ColumnRequest> columns(ParseRequest request) {
    return request.getReadability() == null ? List.of() : request.getReadability().getTyped();
  }

  /** Returns the rows of a batch that have such cells, each with what is wrong. */
  SortedMap<Integer, String> misfits(StoredBatch batch) {
    SortedMap<Integer, String> reasons = new TreeMap<>();
    typed.moveTo(batch);
    whole.moveTo(batch);
    for (int column = 0; column < columns.size(); column++) {
      ColumnCells cells = typed.column(column);
      BitSet unusual = cells.unusualRows();
      for (int row = unusual.nextSetBit(0);
          row >= 0 && row < batch.rows();
          row = unusual.nextSetBit(row + 1)) {
        if (!cells.isNull(row)) {
          continue;
        }
        CellBatch text = cells.asText();
        int entry = cells.entry(row);
        String misfit = types.get(column).misfit(text.data(), text.start(entry), text.end(entry));
        if (misfit != null) {
          reasons.merge(row, misfit, (first, next) -> first + "; " + next);
        }
      }
    }
    return reasons;
  }

  /** Returns the cells of a row of that batch as they are written, by their columns' names. */
  Map<String, String> written(int row) {
    Map<String, String> cells = new LinkedHashMap<>();
    for (int column = 0; column < shown.size(); column++) {
      cells.put(shown.get(column).getName(), whole.column(column).asWritten(row));
    }
    return cells;
  }
}
