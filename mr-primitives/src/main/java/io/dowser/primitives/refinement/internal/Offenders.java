package io.dowser.primitives.refinement.internal;

import io.dowser.avro.Target;
import io.dowser.avro.ViolationCount;
import io.dowser.kernel.Packed;
import io.dowser.kernel.internal.RowMarker;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The violations of one rule: their count, and the offending rows with the lowest ids. */
public final class Offenders {
  private static final double IMPURITY_UNITS = 1 << 16;

  private final int limit;
  private final NavigableMap<Long, Long> partners = new TreeMap<>();

  /** The id from which a row is too late to be listed. */
  private long bar;

  private long violations;
  private long impurity;

  /**
   * A bit for each offending row, if they are wanted. In a record its words follow the partners.
   */
  private final BitSet marked = new BitSet();

  private final boolean marks;

  private final @Nullable RowMarker marker;

  public Offenders(int limit) {
    this(limit, false, null);
  }

  /** Takes who passes on all offending rows, if someone does. */
  Offenders(int limit, boolean marks, @Nullable RowMarker marker) {
    this.marker = marker;
    this.marks = marks;
    this.limit = limit;
    this.bar = limit == 0 ? 0 : Long.MAX_VALUE;
  }

  public long violations() {
    return violations;
  }

  /** Returns how many different rows have been marked, in all parts. */
  public long markedRows() {
    return marked.cardinality();
  }

  void mark(long row) {
    if (marker != null) {
      marker.mark(row);
    }
    if (marks) {
      marked.set(Math.toIntExact(row));
    }
  }

  /**
   * Returns, for an FD, how many rows would get a wrong right side if each took that of a random
   * row of its class.
   */
  public double impurity() {
    return impurity / IMPURITY_UNITS;
  }

  /** Returns, for each listed row, the first row that it conflicts with. */
  public NavigableMap<Long, Long> partners() {
    return Collections.unmodifiableNavigableMap(partners);
  }

  /** Adds what was found in another part of the table. */
  public void add(ViolationCount part) {
    count(part.getViolations());
    impurity += part.getImpurity();
    long[] rows = Packed.longs(part.getRows());
    long[] others = Packed.longs(part.getPartners());
    for (int i = 0; i < rows.length; i++) {
      offer(rows[i], others[i]);
    }
    marked.or(BitSet.valueOf(Arrays.copyOfRange(others, rows.length, others.length)));
  }

  public void count(long more) {
    violations += more;
  }

  /** Adds a class of an FD's left side, with the sum of the squares of its values' counts. */
  void countClass(long rows, double squares) {
    impurity += Math.round((rows - squares / rows) * IMPURITY_UNITS);
  }

  boolean wants(long row) {
    return row < bar;
  }

  public void offer(long row, long partner) {
    if (wants(row)) {
      partners.merge(row, partner, Math::min);
      if (partners.size() > limit) {
        partners.pollLastEntry();
      }
      bar = partners.size() == limit ? partners.lastKey() + 1 : bar;
    }
  }

  public ViolationCount toRecord(int rule, @Nullable Target target) {
    long[] rows = partners.keySet().stream().mapToLong(Long::longValue).toArray();
    long[] others =
        LongStream.concat(
                partners.values().stream().mapToLong(Long::longValue),
                Arrays.stream(marked.toLongArray()))
            .toArray();
    return new ViolationCount(
        rule,
        target,
        violations,
        Packed.of(rows, rows.length),
        Packed.of(others, others.length),
        impurity);
  }
}
