package io.dowser.table.internal.json;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import io.dowser.avro.internal.JsonShape;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * What the start of a JSON file shows.
 *
 * @param columns those of its first rows. Later rows may have more
 */
public record JsonHead(JsonShape shape, List<String> columns) {
  /** Reads the first bytes of a file as UTF-8. What is wrong in them is left for the tasks. */
  public static JsonHead of(byte[] head, boolean whole) throws IOException {
    String text = new String(head, ISO_8859_1).strip();
    List<String> all = text.startsWith("[") ? List.of() : text.lines().toList();
    JsonRow lines = new JsonRow(List.of());
    List<Boolean> sound = new ArrayList<>();
    for (String line : all) {
      sound.add(reads(lines, line.getBytes(ISO_8859_1)));
    }
    if (sound.indexOf(true) == 0) {
      return new JsonHead(JsonShape.LINES, columns(lines));
    }
    JsonRow document = new JsonRow(List.of());
    boolean parses = true;
    try (JsonParser parser = JsonRow.parser(new ByteArrayInputStream(head))) {
      while (document.readNext(parser)) {
        // Only the fields count.
      }
    } catch (JsonProcessingException e) {
      parses = !whole && e.getLocation() != null && e.getLocation().getLineNr() >= all.size();
    }
    // If some lines are objects and the whole is no JSON, the first line is a bad one.
    return parses || (!sound.contains(true) && all.size() != 1)
        ? new JsonHead(JsonShape.DOCUMENT, columns(document))
        : new JsonHead(JsonShape.LINES, columns(lines));
  }

  private static boolean reads(JsonRow row, byte[] line) throws IOException {
    try {
      row.readLine(line, 0, line.length);
      return true;
    } catch (JsonProcessingException bad) {
      return false;
    }
  }

  private static List<String> columns(JsonRow row) {
    return new JsonSchema().add(row.fields()).columns();
  }
}
