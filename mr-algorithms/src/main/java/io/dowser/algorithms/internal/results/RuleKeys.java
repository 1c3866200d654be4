package io.dowser.algorithms.internal.results;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.Condition;
import io.dowser.algorithms.Dependency;
import io.dowser.avro.Comparison;
import io.dowser.avro.Denial;
import io.dowser.avro.Operands;
import io.dowser.avro.Relation;
import io.dowser.kernel.ByteStrings;
import io.dowser.primitives.evidence.EvidenceSpace;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Rules as byte strings that sort in the output order.
 *
 * <p>A key is a list of numbers: the kind, the size, and then the rule's columns as they are
 * printed. An OD ends with 0 for asc or 1 for desc. A DC has four numbers for each predicate: its
 * two columns, its rows (t and s, t alone, s alone) and its operator (=, !=, &lt;, &lt;=, &gt;,
 * &gt;=). A rule that has violations ends with their count, in 8 bytes. A number below 255 is one
 * byte. Any other is the byte 255 and four bytes, the highest first.
 */
public final class RuleKeys {
  private static final int UCC = 0;
  private static final int FD = 1;
  private static final int OD = 2;
  private static final int DC = 3;
  private static final List<Operands> ROWS = List.of(Operands.values());
  private static final List<Relation> RELATIONS = List.of(Relation.values());
  private static final List<Condition.Operator> OPERATORS =
      RELATIONS.stream().map(relation -> Condition.Operator.valueOf(relation.name())).toList();
  private static final int ESCAPE = 255;

  private final ByteStrings keys = new ByteStrings();
  private byte[] key = new byte[64];
  private int length;

  /** Adds a key with the first {@code size} columns of a sorted array. */
  public void addUcc(int[] columns, int size, long violations) {
    begin(UCC, columns, size);
    end(violations);
  }

  public void addFd(int[] lhs, int size, int rhs, long violations) {
    begin(FD, lhs, size);
    put(rhs);
    end(violations);
  }

  public void addOd(int[] context, int size, int left, int right, Dependency.Direction direction) {
    begin(OD, context, size);
    put(left);
    put(right);
    put(direction == Dependency.Direction.SAME ? 0 : 1);
    end(0);
  }

  /** Adds a constraint over a space whose comparisons are in the output order. */
  public void addDc(Denial denial, EvidenceSpace space, long violations) {
    length = 0;
    put(DC);
    put(denial.getComparisons().size());
    for (int i = 0; i < denial.getComparisons().size(); i++) {
      Comparison comparison = space.comparison(denial.getComparisons().get(i));
      put(comparison.getLeft());
      put(comparison.getRight());
      put(ROWS.indexOf(comparison.getOperands()));
      put(RELATIONS.indexOf(denial.getRelations().get(i)));
    }
    end(violations);
  }

  ByteStrings keys() {
    return keys;
  }

  /** Returns the violations at the end of a key whose rule has been read. */
  static long violations(ByteBuffer key) {
    return key.hasRemaining() ? key.getLong() : 0;
  }

  /** Reads the rule that a key stands for. */
  static Dependency read(ByteBuffer key, List<Column> columns) {
    int kind = take(key);
    int size = take(key);
    if (kind == DC) {
      return new Dependency.Dc(
          IntStream.range(0, size).mapToObj(i -> condition(key, columns)).toList());
    }
    List<Column> side = new ArrayList<>(size);
    while (side.size() < size) {
      side.add(columns.get(take(key)));
    }
    side = Collections.unmodifiableList(side);
    return switch (kind) {
      case UCC -> new Dependency.Ucc(side);
      case FD -> new Dependency.Fd(side, columns.get(take(key)));
      default ->
          new Dependency.Od(
              side,
              columns.get(take(key)),
              columns.get(take(key)),
              take(key) == 0 ? Dependency.Direction.SAME : Dependency.Direction.OPPOSITE);
    };
  }

  private static Condition condition(ByteBuffer key, List<Column> columns) {
    Column left = columns.get(take(key));
    Column right = columns.get(take(key));
    Operands rows = ROWS.get(take(key));
    return new Condition(
        new Condition.RowCell(rows == Operands.SS ? Condition.Row.S : Condition.Row.T, left),
        OPERATORS.get(take(key)),
        new Condition.RowCell(rows == Operands.TT ? Condition.Row.T : Condition.Row.S, right));
  }

  private void begin(int kind, int[] columns, int size) {
    length = 0;
    put(kind);
    put(size);
    for (int i = 0; i < size; i++) {
      put(columns[i]);
    }
  }

  private void end(long violations) {
    if (violations > 0) {
      key = Arrays.copyOf(key, Math.max(key.length, length + Long.BYTES));
      ByteBuffer.wrap(key).putLong(length, violations);
      length += Long.BYTES;
    }
    keys.add(key, 0, length);
  }

  private void put(int number) {
    if (length + 1 + Integer.BYTES > key.length) {
      key = Arrays.copyOf(key, 2 * key.length);
    }
    key[length++] = (byte) Math.min(number, ESCAPE);
    if (number >= ESCAPE) {
      ByteBuffer.wrap(key).putInt(length, number);
      length += Integer.BYTES;
    }
  }

  private static int take(ByteBuffer key) {
    int first = Byte.toUnsignedInt(key.get());
    return first < ESCAPE ? first : key.getInt();
  }
}
