package io.dowser.scan;

import java.io.IOException;
import org.apache.avro.specific.SpecificRecord;

/**
 * Something that is counted in a {@link Scan}. Its record holds both what it is to count and the
 * count so far.
 *
 * <p>The class must be public, with a public constructor that takes the record. Each task makes its
 * own measure that way, from the record of the one that was added to the scan. The result must not
 * depend on the order of batches or of merges.
 *
 * @param <S> the class of its record
 */
public interface Measure<S extends SpecificRecord> {
  /** Counts some rows. */
  void add(Batch batch) throws IOException;

  /** Adds what a measure with the same settings has counted of other rows. */
  void merge(S other);

  /** Returns its settings and all that it has counted. */
  S record();
}
