package io.dowser.table.internal.rows;

import io.dowser.avro.ColumnDescription;
import io.dowser.avro.DictionaryPage;
import io.dowser.avro.RowBlock;
import io.dowser.avro.internal.ExpressionNode;
import io.dowser.avro.internal.Operation;
import io.dowser.avro.internal.RowTest;
import io.dowser.job.RecordFiles;
import io.dowser.kernel.RowBlocks;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Runs conditions on one block after another. A part that reads one column is decided once for each
 * value of its dictionary. Only the other parts need a row's values, and their dictionaries are
 * held if they fit the budget. If not, they stream past each block.
 */
final class BlockTests implements Evaluator.Cells {
  private final List<ColumnDescription> described;
  private final Map<Integer, ColumnCodes> columns = new HashMap<>();
  private long spareBytes;
  private String place = "";

  /** The dictionary's pages, which can be read any number of times. */
  @FunctionalInterface
  interface Pages {
    void forEach(RecordFiles.Visitor<DictionaryPage> visitor) throws IOException;
  }

  BlockTests(List<ColumnDescription> described, long budgetBytes) {
    this.described = described;
    this.spareBytes = budgetBytes;
  }

  /** Returns a condition as a test of the current block's rows. Add all before {@link #learn}. */
  Evaluator.Test add(RowTest test) {
    place = test.getPlace();
    return new Evaluator(this).test(test.getRoot());
  }

  void learn(Pages pages) throws IOException {
    if (columns.values().stream().anyMatch(ColumnCodes::readsDictionary)) {
      pages.forEach(
          page -> {
            ColumnCodes column = columns.get(page.getColumn());
            if (column != null && column.readsDictionary()) {
              spareBytes -= column.learn(page, spareBytes);
            }
          });
    }
  }

  void load(RowBlock block, Pages pages) throws IOException {
    columns.forEach((position, column) -> column.load(RowBlocks.column(block, position)));
    if (columns.values().stream().anyMatch(ColumnCodes::streams)) {
      pages.forEach(
          page -> {
            ColumnCodes column = columns.get(page.getColumn());
            if (column != null && column.streams()) {
              column.fill(page);
            }
          });
    }
  }

  @Override
  public Evaluator.Value column(int position) {
    return codes(position).values();
  }

  @Override
  public Optional<Evaluator.Test> shortcut(ExpressionNode test) {
    Set<Integer> read = new HashSet<>();
    boolean needsValues = addColumns(test, read);
    if (read.size() != 1) {
      return Optional.empty();
    }
    ColumnCodes column = codes(read.iterator().next());
    if (!needsValues) {
      return test.getOperation() == Operation.IS_NULL
          ? Optional.of(column.isNull())
          : Optional.empty();
    }
    if (column.codeCount() > spareBytes) {
      return Optional.empty();
    }
    spareBytes -= column.codeCount();
    return Optional.of(column.decide(test, place));
  }

  /** Adds the columns that a node reads. Returns whether it asks more than which are null. */
  private static boolean addColumns(ExpressionNode node, Set<Integer> read) {
    if (node.getOperation() == Operation.COLUMN) {
      read.add(node.getColumn());
      return true;
    }
    boolean needsValues = false;
    for (ExpressionNode operand : node.getOperands()) {
      boolean onlyNull =
          node.getOperation() == Operation.IS_NULL && operand.getOperation() == Operation.COLUMN;
      needsValues |= addColumns(operand, read) && !onlyNull;
    }
    return needsValues;
  }

  private ColumnCodes codes(int position) {
    return columns.computeIfAbsent(position, unused -> new ColumnCodes(described.get(position)));
  }
}
