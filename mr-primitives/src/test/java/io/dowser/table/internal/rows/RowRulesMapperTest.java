package io.dowser.table.internal.rows;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.avro.ColumnType;
import io.dowser.avro.RowBlock;
import io.dowser.avro.ViolationCount;
import io.dowser.avro.internal.ExpressionNode;
import io.dowser.avro.internal.FilterCounts;
import io.dowser.avro.internal.Operation;
import io.dowser.avro.internal.RowRulesRequest;
import io.dowser.avro.internal.RowTest;
import io.dowser.kernel.Packed;
import io.dowser.kernel.RowBlocks;
import io.dowser.table.Table;
import io.dowser.testing.MrUnit;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.junit.Rule;
import org.junit.Test;

public class RowRulesMapperTest {
  @Rule public final MrUnit mrUnit = new MrUnit(FilterCounts.getClassSchema());

  @Test
  public void countsTheRowsThatAFilterLeavesAndMasksTheOthers() throws IOException {
    Table table = mrUnit.table(new int[][] {{0, 1}, {1, 0}, {2, 0}}, new int[][] {{0, 0}, {1, 1}});
    RowTest filter = new RowTest(node(Operation.NOT, isNull(0)), -1, "line 1");
    RowTest rule = new RowTest(node(Operation.NOT, isNull(1)), 0, "line 1");
    RowRulesRequest request =
        new RowRulesRequest(
            table.description().getColumns(), List.of(filter), List.of(rule), List.of(0), 1);

    List<SpecificRecord> output =
        mrUnit.mapOnly(
            RowRulesMapper.job(table, List.of(), request, MrUnit.RESOURCES),
            new RowRulesMapper(),
            mrUnit.blocks(table));

    assertThat(MrUnit.only(FilterCounts.class, output))
        .containsExactly(new FilterCounts(List.of(3L), null));
    ViolationCount count = MrUnit.only(ViolationCount.class, output).get(0);
    assertThat(count.getViolations()).isEqualTo(2);
    assertThat(Packed.longs(count.getRows())).containsExactly(1);
    assertThat(MrUnit.only(RowBlock.class, output))
        .map(block -> RowBlocks.column(block, 2))
        .containsExactly(new int[] {2, 1, 1}, new int[] {5, 1});
  }

  private static ExpressionNode isNull(int column) {
    return node(
        Operation.IS_NULL,
        new ExpressionNode(
            Operation.COLUMN, List.of(), ColumnType.NUMBER, column, ByteBuffer.allocate(0)));
  }

  private static ExpressionNode node(Operation operation, ExpressionNode operand) {
    return new ExpressionNode(
        operation, List.of(operand), ColumnType.TEXT, -1, ByteBuffer.allocate(0));
  }
}
