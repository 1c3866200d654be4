package io.dowser.testing;

import io.dowser.avro.EvidenceBlock;
import io.dowser.kernel.Nulls;
import io.dowser.primitives.evidence.EvidenceSets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Random rows of codes, and what comparing them pair by pair gives. */
public final class Rows {
  private Rows() {}

  /** Returns rows whose column c has about c + 2 values, null among them. */
  public static int[][] random(long seed, int rows, int columns) {
    Random random = new Random(seed);
    return Stream.generate(
            () ->
                IntStream.range(0, columns).map(column -> random.nextInt(2 + column % 9)).toArray())
        .limit(rows)
        .toArray(int[][]::new);
  }

  /** Counts the unordered pairs of rows by the columns on which they differ. */
  public static Map<BitSet, Long> differences(int[][] rows, Nulls nulls) {
    Map<BitSet, Long> counts = new HashMap<>();
    for (int t = 0; t < rows.length; t++) {
      for (int s = 0; s < t; s++) {
        BitSet differing = new BitSet();
        for (int column = 0; column < rows[t].length; column++) {
          differing.set(
              column,
              rows[t][column] != rows[s][column]
                  || (rows[t][column] == 0 && nulls == Nulls.DISTINCT));
        }
        counts.merge(differing, 1L, Long::sum);
      }
    }
    return counts;
  }

  public static Map<BitSet, Long> counts(List<EvidenceBlock> blocks) {
    EvidenceSets sets = new EvidenceSets(blocks.isEmpty() ? 1 : blocks.get(0).getWords());
    blocks.forEach(sets::add);
    return counts(sets);
  }

  public static Map<BitSet, Long> counts(EvidenceSets sets) {
    return IntStream.range(0, sets.size())
        .boxed()
        .collect(Collectors.toMap(i -> BitSet.valueOf(sets.get(i)), sets::count));
  }

  public static BitSet bits(int... members) {
    BitSet bits = new BitSet();
    Arrays.stream(members).forEach(bits::set);
    return bits;
  }
}
