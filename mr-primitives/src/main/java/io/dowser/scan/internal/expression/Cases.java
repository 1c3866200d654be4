package io.dowser.scan.internal.expression;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The layout of the operands of a "case": pairs of a condition and a branch, and a last branch. */
public final class Cases {
  private Cases() {}

  public static boolean isBranch(int index, List<?> operands) {
    return index % 2 == 1 || index == operands.size() - 1;
  }

  public static <T> List<T> conditions(List<T> operands) {
    return IntStream.range(0, operands.size() / 2).mapToObj(i -> operands.get(2 * i)).toList();
  }

  public static <T> List<T> branches(List<T> operands) {
    return IntStream.range(0, operands.size())
        .filter(i -> isBranch(i, operands))
        .mapToObj(operands::get)
        .toList();
  }

  /** Maps the operands, in their order. */
  public static <T, R> List<R> map(
      List<T> operands, Function<T, R> condition, Function<T, R> branch) {
    return IntStream.range(0, operands.size())
        .mapToObj(i -> (isBranch(i, operands) ? branch : condition).apply(operands.get(i)))
        .toList();
  }
}
