package io.dowser.algorithms.internal.input;

import static java.util.Objects.requireNonNull;

import io.dowser.InputException;
import io.dowser.algorithms.internal.engine.Step;
import io.dowser.avro.ColumnType;
import io.dowser.avro.internal.ColumnFacts;
import io.dowser.avro.internal.ColumnNote;
import io.dowser.avro.internal.ColumnRequest;
import io.dowser.avro.internal.EncodeProgress;
import io.dowser.avro.internal.FileKind;
import io.dowser.avro.internal.InputFile;
import io.dowser.avro.internal.InputRange;
import io.dowser.avro.internal.ParseRequest;
import io.dowser.avro.internal.RangePlace;
import io.dowser.avro.internal.RangeSummary;
import io.dowser.avro.internal.RowCells;
import io.dowser.avro.internal.ScanProgress;
import io.dowser.avro.internal.SurveyScope;
import io.dowser.avro.internal.TypeOrigin;
import io.dowser.scan.internal.ScanJob;
import io.dowser.scan.internal.batch.StoredBatch;
import io.dowser.scan.internal.source.RangeReader;
import io.dowser.table.Table;
import io.dowser.table.internal.values.Cell;
import io.dowser.table.internal.values.CellFormats;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Files as scans read them. The types that nobody declared are guessed from the first rows of a
 * few.
 */
public final class FileScan extends TableScan {
  private static final int SAMPLED_FILES = 8;
  private static final int SAMPLED_CELLS = 1 << 17;

  private final EncodeProgress reading;
  private final boolean wantsAllColumns;

  /**
   * Takes the state that the last step left, if there was one.
   *
   * @param wantsAllColumns whether the columns that no rule names need their types too
   * @param checkNames may refuse the columns of the input before any option is held against them
   */
  public FileScan(
      Step step,
      ColumnNeeds needs,
      boolean wantsAllColumns,
      Consumer<List<String>> checkNames,
      @Nullable ScanProgress last)
      throws IOException {
    super(
        step,
        needs,
        last == null
            ? new ScanProgress(
                InputReading.begin(
                    step, needs.named(), names -> checkNames.accept(speltAs(needs.named(), names))),
                List.of(),
                wantsAllColumns,
                false,
                0L,
                new HashMap<>())
            : last);
    this.reading = state.getReading();
    this.wantsAllColumns = wantsAllColumns;
    if (last == null) {
      guess();
    }
  }

  @Override
  public Optional<Table> encoded() {
    return Optional.empty();
  }

  @Override
  public boolean mayGainColumns() {
    return !state.getProven() && ReadRange.isJson(reading.getRanges().get(0));
  }

  @Override
  public long rows() {
    return reading.getTable().getRows();
  }

  @Override
  public ScanJob.Input addTo(ScanJob job, List<ColumnRequest> columns) {
    return add(job, reading.getRanges(), columns);
  }

  @Override
  public Optional<List<ColumnFacts>> review(
      List<RangeSummary> all, int table, int readings, ToLongFunction<String> nulls)
      throws IOException {
    if (reading.getRanges().isEmpty()) {
      return Optional.of(facts());
    }
    Map<Integer, RangeSummary> summaries = InputReading.byRange(all);
    long read =
        reading.getRanges().stream()
            .mapToLong(range -> requireNonNull(summaries.get(range.getId())).getRows())
            .sum();
    List<ColumnRequest> scanned = columns();
    if (!InputReading.repair(
            reading, summaries, readings, needs.named(), state.getSurveysAll(), step)
        .isEmpty()) {
      guess();
      return Optional.empty();
    }
    List<ReadRange> ranges = InputReading.place(reading, summaries, step);
    state.setSkipped(ranges.stream().mapToLong(range -> range.summary().getSkipped()).sum());
    // A range that lay within one long record has been dropped, but the measures counted its rows.
    if (read != rows() || widensSurvey(scanned, ranges)) {
      return Optional.empty();
    }
    List<ColumnFacts> truth = infer(scanned, ranges, step);
    for (ColumnFacts column : truth) {
      String name = column.getRequest().getName();
      if (rows() == 0
          || (column.getRequest().getFormat() != null && needs.named().contains(name))) {
        column.setHasValues(nulls.applyAsLong(name) < rows());
      }
    }
    return Optional.of(truth);
  }

  @Override
  public int numberRanges(int first) {
    int id = first;
    for (InputRange range : reading.getRanges()) {
      range.setId(id++);
    }
    return id;
  }

  @Override
  public String file(RowCells row) {
    return InputFiles.trueName(step.inputs().get(place(row.getPosition()).getSource()).getPath());
  }

  @Override
  public long line(RowCells row) {
    return place(row.getPosition()).getFirstLine() + row.getLine();
  }

  @Override
  public long id(long position) {
    return place(position).getFirstRow() + StoredBatch.rowOf(position);
  }

  /** Writes the rows that the proven scan set aside into a step's folder. */
  public void writeSkipped(List<Path> rows, Step last) throws IOException {
    SkippedRows.write(reading, rows, last);
  }

  @Override
  ScanJob.Input addTo(ScanJob job, List<ColumnRequest> columns, SortedSet<Long> ids) {
    List<InputRange> ranges = new ArrayList<>();
    LongStream.Builder positions = LongStream.builder();
    List<RangePlace> places = reading.getRequest().getPlaces();
    for (int i = 0; i < places.size(); i++) {
      RangePlace place = places.get(i);
      SortedSet<Long> own =
          ids.subSet(
              place.getFirstRow(),
              i + 1 < places.size() ? places.get(i + 1).getFirstRow() : Long.MAX_VALUE);
      own.forEach(
          id -> positions.add(StoredBatch.position(place.getRange(), id - place.getFirstRow())));
      if (!own.isEmpty()) {
        ranges.add(reading.getRanges().get(i));
      }
    }
    return add(job, ranges, columns).only(positions.build().toArray());
  }

  /** The files of a lake table never change, and its log gives their times. */
  @Override
  void verify(List<RangeSummary> summaries) throws IOException {
    Map<Integer, RangeSummary> byRange = InputReading.byRange(summaries);
    for (InputRange range : reading.getRanges()) {
      RangeSummary summary = byRange.get(range.getId());
      InputFile input = step.inputs().get(range.getSource());
      if (summary != null && input.getLake() == null) {
        Path file = new Path(input.getPath());
        FileStatus now = file.getFileSystem(step.conf()).getFileStatus(file);
        if (now.getLen() != input.getLength() || now.getModificationTime() != input.getModified()) {
          throw WantedRows.changed(InputFiles.name(input.getPath()));
        }
      }
      if (summary != null && summary.getFault() != null) {
        throw new InputException(
            ReadRange.where(
                    range,
                    place(StoredBatch.position(range.getId(), 0)),
                    summary.getFault().getLine())
                + ": "
                + summary.getFault().getMessage());
      }
    }
  }

  @Override
  EncodeProgress encoding() {
    return EncodeProgress.newBuilder(reading).build();
  }

  /**
   * In text, any cell may show the character set or a row of totals, so all columns are read. Of a
   * typed file, only those are that a rule names, that the user declared, or whose bytes may not be
   * text.
   */
  @Override
  void prepare(ColumnRequest column) {
    boolean named = needs.named().contains(column.getName());
    boolean typed =
        !reading.getRanges().isEmpty()
            && reading.getRanges().get(0).getLayout().getKind() != FileKind.TEXT;
    if (column.getFormat() == null) {
      column.setSurvey(named || state.getSurveysAll() ? SurveyScope.ALL : SurveyScope.NONE);
    } else if (typed
        && !named
        && column.getOrigin() != TypeOrigin.DECLARED
        && !(wantsAllColumns
            && UnmarkedStrings.fields(reading.getRanges()).contains(column.getField()))) {
      column.setField(-1);
    } else if (CellFormats.named(column.getFormat()).type() != ColumnType.TEXT) {
      column.setSurvey(SurveyScope.UNUSUAL);
    } else if (named && column.getOrigin() != TypeOrigin.AS_TYPED) {
      column.setSurvey(
          needs.compared().contains(column.getName()) ? SurveyScope.ALL : SurveyScope.UNTIL_TEXT);
    }
  }

  /**
   * Gives a column the name that the rules have for it, if that differs only in the spaces around
   * it.
   */
  private static List<String> speltAs(Set<String> named, List<String> names) {
    for (String name : named) {
      int position =
          names.contains(name) || named.contains(Cell.tidy(name))
              ? -1
              : names.indexOf(Cell.tidy(name));
      if (position >= 0) {
        names.set(position, name);
      }
    }
    return names;
  }

  private ScanJob.Input add(ScanJob job, List<InputRange> ranges, List<ColumnRequest> columns) {
    return job.files(
        ranges.isEmpty() ? List.of() : Ranges.deal(ranges, step.resources()), request(columns));
  }

  private ParseRequest request(List<ColumnRequest> columns) {
    return ColumnRequests.forParsing(reading.getRequest().getParse().getFields(), columns, step);
  }

  private RangePlace place(long position) {
    List<RangePlace> places = reading.getRequest().getPlaces();
    return places.get(
        Collections.binarySearch(
            places,
            new RangePlace(StoredBatch.originOf(position), 0, 0L, 0L, 0L),
            Comparator.comparing(RangePlace::getRange)));
  }

  /**
   * One column may settle the decimal mark, or the order of day and month, in another. Returns
   * whether that is new.
   */
  private boolean widensSurvey(List<ColumnRequest> scanned, List<ReadRange> ranges) {
    boolean widens =
        !state.getSurveysAll()
            && scanned.stream()
                .anyMatch(
                    column -> column.getFormat() == null && column.getSurvey() == SurveyScope.NONE)
            && IntStream.range(0, scanned.size())
                .anyMatch(
                    column ->
                        scanned.get(column).getFormat() == null
                            && needs.named().contains(scanned.get(column).getName())
                            && ReadRange.survey(ranges, column).isAmbiguous());
    state.setSurveysAll(state.getSurveysAll() || widens);
    return widens;
  }

  private void guess() throws IOException {
    List<ColumnRequest> chosen = reading.getRequest().getParse().getColumns();
    List<ColumnNote> notes = chosen.stream().map(Inference::noteOf).toList();
    UnmarkedStrings.mark(reading, notes, step.unheard());
    setFacts(
        IntStream.range(0, chosen.size())
            .mapToObj(
                i ->
                    assumed(
                        chosen.get(i),
                        Objects.requireNonNullElse(
                            chosen.get(i).getFormat(), CellFormats.TEXT.name()),
                        notes.get(i)))
            .toList());
    state.setProven(reading.getRanges().isEmpty());
    facts().forEach(column -> column.setHasValues(!state.getProven()));
    List<ColumnRequest> scanned = columns();
    if (state.getProven()
        || scanned.stream()
            .noneMatch(
                column -> column.getFormat() == null && needs.named().contains(column.getName()))) {
      return;
    }
    List<ColumnRequest> sampled = columns();
    for (ColumnRequest column : sampled) {
      column.setSurvey(column.getFormat() == null ? SurveyScope.ALL : SurveyScope.NONE);
      column.setField(column.getFormat() == null ? column.getField() : -1);
    }
    List<ReadRange> sample = sample(request(sampled));
    try {
      setFacts(infer(sampled, sample, step.unheard()));
      widensSurvey(scanned, sample);
    } catch (InputException unsettled) {
      // All rows may settle what these leave open. If not, the scan ends with the same error.
      state.setSurveysAll(true);
    }
  }

  private List<ReadRange> sample(ParseRequest request) throws IOException {
    List<InputRange> starts = reading.getRanges().stream().filter(InputRange::getAligned).toList();
    int files = Math.min(SAMPLED_FILES, starts.size());
    List<ReadRange> sample = new ArrayList<>();
    for (int file = 0; file < files; file++) {
      InputRange range = starts.get((int) ((starts.size() - 1L) * file / Math.max(1, files - 1)));
      sample.add(
          new ReadRange(
              range,
              RangeReader.survey(step.conf(), range, request, SAMPLED_CELLS / files),
              new RangePlace(range.getId(), range.getSource(), 0L, 0L, 0L)));
    }
    return sample;
  }

  private List<ColumnFacts> infer(List<ColumnRequest> scanned, List<ReadRange> ranges, Step heard) {
    ParseRequest chosen = reading.getRequest().getParse();
    ParseRequest typed = ParseRequest.newBuilder(chosen).build();
    List<ColumnNote> notes = Inference.infer(typed, ranges, needs.named()::contains, heard);
    UnmarkedStrings.mark(reading, notes, heard);
    List<ColumnFacts> facts = new ArrayList<>();
    for (ColumnRequest column : chosen.getColumns()) {
      SurveyedColumn cells = ReadRange.survey(ranges, facts.size());
      ColumnFacts own =
          assumed(
              column, typed.getColumns().get(facts.size()).getFormat(), notes.get(facts.size()));
      own.setHasValues(
          column.getFormat() != null
              || cells.fitting + cells.strays > 0
              || !cells.tokens.isEmpty());
      facts.add(own);
    }
    for (int twin = facts.size(); twin < scanned.size(); twin++) {
      noteAsNumbers(
          facts.get(names().indexOf(scanned.get(twin).getName())), ReadRange.survey(ranges, twin));
    }
    return facts;
  }
}
