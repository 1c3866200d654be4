package io.dowser.scan.internal.source;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import io.dowser.avro.internal.InputRange;
import io.dowser.avro.internal.ScanRequest;
import io.dowser.avro.internal.SkippedRow;
import io.dowser.job.RecordFiles;
import io.dowser.table.internal.csv.CsvFault;
import io.dowser.table.internal.json.JsonRow;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;

/**
 * Reads a whole file that is an array of objects, or objects that take several lines. As in a typed
 * file, a row's number is its line. Nothing shows where a bad row ends, so none is skipped.
 */
final class JsonDocumentReader extends JsonRangeReader {
  private final JsonParser parser;
  private long objects;

  JsonDocumentReader(
      Configuration conf,
      InputRange range,
      ScanRequest request,
      RecordFiles.Visitor<SkippedRow> skipped)
      throws IOException {
    super(conf, range, request, skipped);
    parser = JsonRow.parser(text);
  }

  @Override
  boolean readOne() throws IOException, CsvFault {
    try {
      if (!row.readNext(parser)) {
        return false;
      }
    } catch (JsonProcessingException e) {
      throw new CsvFault(
          objects,
          "this is not a sound JSON object: %s. Correct it, on line %s."
              .formatted(JsonRow.problem(e), parser.currentLocation().getLineNr()));
    }
    addRow(objects++);
    return true;
  }

  @Override
  long lineCount() {
    return objects;
  }
}
