package io.dowser.algorithms.internal.input;

import static java.util.Objects.requireNonNull;

import io.dowser.algorithms.internal.engine.Next;
import io.dowser.algorithms.internal.engine.Stage;
import io.dowser.algorithms.internal.engine.Step;
import io.dowser.avro.ByteStringList;
import io.dowser.avro.ColumnDescription;
import io.dowser.avro.DictionaryPage;
import io.dowser.avro.RowBlock;
import io.dowser.avro.internal.ColumnNote;
import io.dowser.avro.internal.ColumnRequest;
import io.dowser.avro.internal.DictionarySurvey;
import io.dowser.avro.internal.LocalValues;
import io.dowser.avro.internal.ParseRequest;
import io.dowser.avro.internal.RangePlace;
import io.dowser.avro.internal.RankRequest;
import io.dowser.avro.internal.RankRun;
import io.dowser.avro.internal.RankSummary;
import io.dowser.avro.internal.TypeOrigin;
import io.dowser.internal.Messages;
import io.dowser.job.RecordFiles;
import io.dowser.kernel.internal.Numbers;
import io.dowser.table.Table;
import io.dowser.table.internal.encode.EncodeJobs;
import io.dowser.table.internal.values.CellFormat;
import io.dowser.table.internal.values.CellFormats;
import io.dowser.table.internal.values.Spellings;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.Path;

/**
 * Gives some text columns of an encoded table a twin that holds their cells as numbers. It works
 * from the dictionaries, so the table's source files may be gone.
 *
 * <pre>
 * survey         what the values of each column fit
 * sort-numbers   their ranks as numbers
 * renumber       the table's blocks with the twins added
 * </pre>
 */
public final class TextAsNumbers {

  /** The sort holds about this many samples' worth of values in one range. */
  private static final int SAMPLES_PER_BUDGET = 2 * Dictionaries.SAMPLES_PER_RANGE;

  private final Table table;
  private final ColumnTypes types;
  private final Step step;
  private final List<ColumnRequest> twins = new ArrayList<>();
  private final Map<String, SurveyedColumn> surveys = new HashMap<>();
  private final List<List<ByteBuffer>> samples = new ArrayList<>();

  /** Takes the positions of the columns in the table. */
  public TextAsNumbers(Table table, ColumnTypes types, List<Integer> columns, Step step) {
    this.table = table;
    this.types = types;
    this.step = step;
    for (int column : columns) {
      int stored = table.view().getColumns().get(column);
      twins.add(
          new ColumnRequest(table.column(column).getName(), stored, null, false, TypeOrigin.RULE));
      surveys.put(table.column(column).getName(), new SurveyedColumn());
      samples.add(new ArrayList<>());
    }
  }

  /** Returns the survey if it is still to run. Otherwise its findings can be asked for. */
  public Optional<Next> survey() throws IOException {
    if (step.isDue(Stage.SURVEY, twins)) {
      long bytes = step.bytes(table.dictionaryFiles());
      return Optional.of(
          Next.stage(Stage.SURVEY, EncodeJobs.survey(table, bytes, request(), step.resources())));
    }
    for (DictionarySurvey part :
        RecordFiles.read(
            step.conf(),
            step.files(Stage.SURVEY, DictionarySurvey.class),
            DictionarySurvey.class)) {
      int twin = part.getColumn() - storedColumns();
      cells(twins.get(twin).getName()).add(part.getSurvey(), code -> "");
      samples.get(twin).addAll(part.getSurvey().getSamples());
    }
    return Optional.empty();
  }

  /** Returns the encoder's note, or for a table without notes one made from the survey. */
  public ColumnNote note(String column) {
    ColumnNote note = types.note(column);
    if (!types.hasNote(column) && surveys.containsKey(column)) {
      cells(column).noteAsText(note);
    }
    return note;
  }

  /** Returns the spelling of numbers that every value of a column fits, if there is one. */
  public Optional<CellFormat> format(String column) {
    SurveyedColumn cells = cells(column);
    long fits = cells.tokens.isEmpty() ? cells.shared() : 0;
    boolean comma =
        (fits & Spellings.POINT) == 0
            || ((fits & Spellings.COMMA) != 0 && types.note(column).getDecimalComma());
    return fits == 0
        ? Optional.empty()
        : Optional.of(NumberInference.plainest(cells, comma ? Spellings.COMMA : Spellings.POINT));
  }

  /** Shows a cell that keeps a column from being numbers, with its place if that is known. */
  public String misfit(String column) {
    ColumnNote note = types.note(column);
    SurveyedColumn cells = cells(column);
    if (note.getStray() != null && !Spellings.isPlainNumber(note.getStray())) {
      return new SurveyedColumn.PlacedCell(note.getStray(), note.getStrayPlace()).toString();
    }
    if (cells.stray == null) {
      return Messages.cell(cells.tokens.iterator().next());
    }
    return cells.stray + (cells.example == null ? "" : " beside " + cells.example);
  }

  /** Returns the next stage that the twins need. Once there is none, {@link #table} has them. */
  public Optional<Next> next() throws IOException {
    if (step.isDue(Stage.SORT_NUMBERS, twins)) {
      List<Path> values = step.files(Stage.SURVEY, LocalValues.class);
      return Optional.of(
          Next.stage(
              Stage.SORT_NUMBERS,
              EncodeJobs.rank(values, step.bytes(values), ranking(), step.resources())));
    }
    if (step.isDue(Stage.RENUMBER, twins)) {
      RankRequest request = ranking();
      request.setRangeStarts(columns().stream().map(ColumnDescription::getRangeStarts).toList());
      return Optional.of(
          Next.stage(
              Stage.RENUMBER,
              EncodeJobs.renumber(
                  table,
                  step.files(Stage.SORT_NUMBERS, RankRun.class),
                  request,
                  step.resources())));
    }
    return Optional.empty();
  }

  /** Returns all columns of the stored table, and then the twins, which have the same names. */
  public Table table() throws IOException {
    List<Path> dictionaries = new ArrayList<>(table.dictionaryFiles());
    dictionaries.addAll(step.files(Stage.SORT_NUMBERS, DictionaryPage.class));
    return step.derive(table, columns(), step.files(Stage.RENUMBER, RowBlock.class), dictionaries);
  }

  /** Returns the position of a column's twin in {@link #table}. */
  public int twin(String column) {
    return storedColumns() + twins.stream().map(ColumnRequest::getName).toList().indexOf(column);
  }

  private List<ColumnDescription> columns() throws IOException {
    List<ColumnDescription> columns = new ArrayList<>(table.description().getColumns());
    List<RankSummary> summaries =
        RecordFiles.read(
            step.conf(), step.files(Stage.SORT_NUMBERS, RankSummary.class), RankSummary.class);
    RankRequest request = ranking();
    for (ColumnRequest twin : twins) {
      int position = columns.size();
      ColumnDescription described =
          Dictionaries.describe(
              twin,
              summaries.stream().filter(range -> range.getColumn() == position).toList(),
              request.getCutPoints().get(position),
              table.rows());
      // The sort counted each value once. The text's rows agree at most as often as the numbers'.
      ColumnDescription text = columns.get(twin.getField());
      described.setNulls(described.getDistinct() == 0 ? table.rows() : text.getNulls());
      described.setEqualPairs(
          Numbers.saturatedSum(described.getEqualPairs(), text.getEqualPairs()));
      columns.add(described);
    }
    return columns;
  }

  private RankRequest ranking() {
    for (ColumnRequest twin : twins) {
      CellFormat otherwise =
          note(twin.getName()).getNullTokensOnly() ? CellFormats.NUMBER : CellFormats.TEXT;
      twin.setFormat(format(twin.getName()).orElse(otherwise).name());
    }
    ParseRequest request = request();
    List<ByteStringList> cuts = new ArrayList<>();
    for (ColumnRequest column : request.getColumns()) {
      int twin = cuts.size() - storedColumns();
      cuts.add(Dictionaries.cutPoints(request, column, twin < 0 ? List.of() : samples.get(twin)));
    }
    // A page of the dictionary is a block, named by its first code, of one range.
    return new RankRequest(request, List.of(new RangePlace(0, 0, 0L, 0L, 0L)), cuts, List.of());
  }

  /** The stored columns come first, so that a twin has one position in all records. */
  private ParseRequest request() {
    List<ColumnRequest> columns = new ArrayList<>();
    for (ColumnDescription stored : table.description().getColumns()) {
      columns.add(
          new ColumnRequest(
              stored.getName(),
              columns.size(),
              CellFormats.TEXT.name(),
              true,
              TypeOrigin.AS_TYPED));
    }
    columns.addAll(twins);
    return ParseRequest.newBuilder()
        .setFields(storedColumns())
        .setColumns(columns)
        .setNullValues(List.of())
        .setBlockRows(0)
        .setBlockBytes(0)
        .setSampleBytes(
            Numbers.clamp(step.resources().budgetBytes() / SAMPLES_PER_BUDGET, 1, 1 << 20))
        .build();
  }

  private int storedColumns() {
    return table.description().getColumns().size();
  }

  private SurveyedColumn cells(String column) {
    return requireNonNull(surveys.get(column));
  }
}
