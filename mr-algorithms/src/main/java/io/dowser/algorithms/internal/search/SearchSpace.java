package io.dowser.algorithms.internal.search;

import io.dowser.algorithms.Command;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.internal.plan.Next;
import io.dowser.algorithms.internal.plan.Step;
import io.dowser.algorithms.internal.results.RuleKeys;
import io.dowser.algorithms.internal.results.RuleSorter;
import io.dowser.avro.Target;
import io.dowser.avro.TargetKind;
import io.dowser.avro.internal.Answer;
import io.dowser.internal.Messages;
import io.dowser.primitives.evidence.EvidenceSets;
import io.dowser.primitives.evidence.EvidenceSpace;
import io.dowser.primitives.refinement.Targets;
import io.dowser.table.Table;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a search for keys or FDs looks at. It leaves constant columns out, since no minimal left
 * side has one, and numbers the others with the most selective first.
 */
public final class SearchSpace {
  private final Table whole;
  private final Table table;
  private final Command command;
  private final int maxSize;
  private final List<Target> targets;
  private final EvidenceSpace evidence;

  /** For each searched column, its position in the whole table. */
  private final int[] positions;

  public SearchSpace(Table whole, Settings settings) {
    this.whole = whole;
    this.command = settings.command();
    this.positions =
        IntStream.range(0, whole.columnCount())
            .filter(column -> !whole.isConstant(column))
            .boxed()
            .sorted(Comparator.comparingLong(whole::agreeingPairs))
            .mapToInt(Integer::intValue)
            .toArray();
    this.table = whole.select(positions);
    this.maxSize = Math.min(settings.get(Option.MAX_SIZE), positions.length);
    this.targets =
        command == Command.UCC ? List.of(Targets.unique()) : Targets.constants(positions.length);
    this.evidence = Targets.space(targets, positions.length);
  }

  /** Returns the searched columns, in their order. */
  public Table table() {
    return table;
  }

  public int columns() {
    return positions.length;
  }

  public int maxSize() {
    return maxSize;
  }

  public List<Target> targets() {
    return targets;
  }

  public EvidenceSpace evidence() {
    return evidence;
  }

  public EvidenceSets noEvidence() {
    return new EvidenceSets(evidence.words());
  }

  /**
   * Adds the rule with the first {@code size} of some searched columns, in any order, on its left.
   */
  public void addRule(RuleKeys keys, int[] columns, int size, Target target) {
    int[] side = new int[size];
    for (int i = 0; i < size; i++) {
      side[i] = positions[columns[i]];
    }
    Arrays.sort(side);
    if (target.getKind() == TargetKind.UNIQUE) {
      keys.addUcc(side, size);
    } else {
      keys.addFd(side, size, positions[target.getLeft()]);
    }
  }

  /** Adds the rules that need no search to those that it found, and ends the plan. */
  public Next finish(Step step, RuleSorter rules) throws IOException {
    RuleKeys keys = new RuleKeys();
    for (int column = 0; column < whole.columnCount() && command != Command.UCC; column++) {
      if (whole.isConstant(column)) {
        keys.addFd(new int[0], 0, column);
      }
    }
    if (command == Command.UCC && whole.rows() == 1) {
      keys.addUcc(new int[0], 0);
    }
    rules.take(keys);
    Answer answer = rules.finish(whole.names());
    if (command == Command.UCC && answer.getRules() == 0) {
      step.notice(
          maxSize < columns()
              ? "There is no key of at most " + Messages.count(maxSize, "column") + "."
              : "There is no key, because the table has duplicate rows: they agree on every chosen column.");
    }
    return new Next.Done(answer);
  }
}
