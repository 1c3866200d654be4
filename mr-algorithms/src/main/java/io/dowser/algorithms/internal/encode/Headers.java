package io.dowser.algorithms.internal.encode;

import io.dowser.InputException;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Types;
import io.dowser.algorithms.internal.plan.Step;
import io.dowser.avro.internal.InputFile;
import io.dowser.internal.Messages;
import io.dowser.table.internal.csv.CsvHeader;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;

/** Reads the headers of the input files, and gives the columns their names. */
final class Headers {
  private Headers() {}

  /** Returns each file's header, or nothing for an empty file. All must name the same columns. */
  static List<Optional<CsvHeader>> read(Step step) throws IOException {
    List<Optional<CsvHeader>> headers = new ArrayList<>();
    int first = -1;
    for (InputFile input : step.inputs()) {
      Path path = new Path(input.getPath());
      String file = Messages.path(path);
      Optional<CsvHeader> header;
      try (InputStream in = path.getFileSystem(step.conf()).open(path)) {
        header = CsvHeader.read(in, file);
      } catch (FileNotFoundException | AccessControlException e) {
        throw new InputException(
            file + " cannot be read: " + e.getMessage() + ". Check its permissions.", e);
      }
      first = first < 0 && header.isPresent() ? headers.size() : first;
      headers.add(header);
      if (header.isPresent()
          && !header.get().names().equals(headers.get(first).orElseThrow().names())) {
        throw new InputException(
            "%s, line %d: the header differs from that of %s. Give all files the same columns."
                .formatted(
                    file, header.get().lines(), Messages.path(step.inputs().get(first).getPath())));
      }
    }
    if (first < 0) {
      throw new InputException(
          Messages.path(step.inputs().get(0).getPath())
              + " is empty. Give a file with a header and at least one row.");
    }
    return headers;
  }

  /** Returns the names as rules spell them: none is empty, and no two are the same. */
  static List<String> columnNames(List<String> typed, Step step) {
    boolean verbatim = step.settings().get(Option.TYPES) == Types.TEXT;
    List<String> names = new ArrayList<>(typed);
    names.replaceAll(
        name -> verbatim ? name : Normalizer.normalize(name.strip(), Normalizer.Form.NFC));
    Set<String> taken = new HashSet<>(names);
    Set<String> seen = new HashSet<>();
    List<String> invented = new ArrayList<>();
    for (int field = 0; field < names.size(); field++) {
      String name = names.get(field);
      if (name.isEmpty() || !seen.add(name)) {
        String stem = name.isEmpty() ? "column" : name;
        int number = name.isEmpty() ? field + 1 : 2;
        while (!taken.add(stem + "_" + number)) {
          number++;
        }
        names.set(field, stem + "_" + number);
        invented.add(names.get(field));
      }
    }
    if (!invented.isEmpty()) {
      step.notice("Empty or repeated names in the header became " + Messages.names(invented) + ".");
    }
    return names;
  }
}
