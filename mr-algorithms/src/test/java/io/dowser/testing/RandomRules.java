package io.dowser.testing;

import io.dowser.algorithms.Column;
import io.dowser.algorithms.Condition;
import io.dowser.algorithms.Dependency;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Makes random rules of every kind. */
public final class RandomRules {
  private final Random random;
  private final List<Column> columns;
  private final List<String> constants;

  public RandomRules(long seed, List<String> columns, List<String> constants) {
    this.random = new Random(seed);
    this.columns = columns.stream().map(Column::named).toList();
    this.constants = constants;
  }

  public Dependency next() {
    return switch (random.nextInt(7)) {
      case 0 -> new Dependency.Ucc(some(this::column));
      case 1 -> new Dependency.Fd(some(this::column), column());
      case 2 ->
          new Dependency.Od(
              some(this::column), column(), column(), any(List.of(Dependency.Direction.values())));
      case 3 -> new Dependency.ListOd(some(this::sortKey), some(this::sortKey));
      default ->
          new Dependency.Dc(
              Stream.concat(some(this::condition).stream(), some(this::condition).stream())
                  .toList());
    };
  }

  private Condition condition() {
    Condition.RowCell cell = cell(column());
    Condition.Operand other =
        switch (random.nextInt(6)) {
          case 0 -> new Condition.Constant(random.nextInt(6) == 0 ? null : any(constants));
          case 1 -> cell(column());
          default ->
              new Condition.RowCell(
                  cell.row() == Condition.Row.T ? Condition.Row.S : Condition.Row.T, cell.column());
        };
    Condition.Operator operator = any(List.of(Condition.Operator.values()));
    return random.nextBoolean()
        ? new Condition(cell, operator, other)
        : new Condition(other, operator, cell);
  }

  private Condition.RowCell cell(Column column) {
    return new Condition.RowCell(any(List.of(Condition.Row.values())), column);
  }

  private Dependency.SortKey sortKey() {
    return new Dependency.SortKey(column(), random.nextBoolean());
  }

  private Column column() {
    return any(columns);
  }

  private <T> List<T> some(Supplier<T> item) {
    return Stream.generate(item).limit(random.nextInt(3)).toList();
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
