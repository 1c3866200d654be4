package io.dowser.scan.internal.batch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.avro.ColumnType;
import io.dowser.avro.internal.ColumnRequest;
import io.dowser.avro.internal.SurveyScope;
import io.dowser.avro.internal.TypeOrigin;
import io.dowser.kernel.internal.Numbers;
import io.dowser.table.internal.typed.CellBatch;
import io.dowser.table.internal.values.CellFormat;
import io.dowser.table.internal.values.CellFormats;
import io.dowser.table.internal.values.KeyBuffer;
import io.dowser.table.internal.values.KeyValues;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.Test;

/** The quick ways into longs and out of them agree with the formats and with BigDecimal. */
public class QuickValuesTest {
  private final Random random = new Random(5);

  @Test
  public void numbersOfAnySpellingHaveTheKeysOfTheirFormat() {
    List<String> cells =
        new ArrayList<>(
            List.of(
                "",
                "-",
                ".",
                "-.5",
                "5.",
                "+1",
                "1e3",
                " 7 ",
                "1.2.3",
                "-0",
                "0.000",
                "007",
                "inf",
                "9223372036854775807",
                "-9223372036854775808"));
    while (cells.size() < 5000) {
      cells.add(
          BigDecimal.valueOf(
                  random.nextLong() >> random.nextInt(64), random.nextInt(4) * random.nextInt(8))
              .toPlainString());
    }
    assertReadAsByFormat("number", cells);
    assertReadAsByFormat(
        "number:1.234,5",
        cells.stream().map(cell -> random.nextBoolean() ? cell : cell.replace('.', ',')).toList());
  }

  @Test
  public void everyStringShapedLikeAnIsoDateIsReadAsItsFormatReadsIt() {
    List<String> cells =
        new ArrayList<>(
            List.of(
                "2024-02-29",
                "2023-02-29",
                "0000-01-01",
                "2024/01/31",
                "2024-01-3x",
                "2024-1-031",
                "2024.01-31",
                "202:-01-01",
                "infinity"));
    while (cells.size() < 20_000) {
      cells.add(
          "%04d-%02d-%02d"
              .formatted(random.nextInt(10_000), random.nextInt(15), random.nextInt(34)));
    }
    assertReadAsByFormat("date", cells);
  }

  @Test
  public void aScaledLongHasTheKeyOfItsDecimal() {
    KeyBuffer quick = new KeyBuffer();
    KeyBuffer slow = new KeyBuffer();
    for (int i = 0; i < 50_000; i++) {
      long unscaled =
          i < 38
              ? Numbers.powerOfTen(i / 2) - i % 2
              : i == 38 ? Long.MIN_VALUE : random.nextLong() >> random.nextInt(64);
      int scale = random.nextInt(19);
      KeyValues.write(ColumnType.NUMBER, unscaled, scale, quick);
      KeyValues.write(ColumnType.NUMBER, BigDecimal.valueOf(unscaled, scale), slow);
      assertThat(quick.copy()).as("%d at scale %d", unscaled, scale).isEqualTo(slow.copy());
    }
  }

  private static void assertReadAsByFormat(String name, List<String> cells) {
    CellFormat format = CellFormats.named(name);
    CellReader reader =
        new CellReader(
            new ColumnRequest(
                "a", 0, name, false, TypeOrigin.DECLARED, null, SurveyScope.NONE, null),
            List.of());
    CellBatch batch = new CellBatch();
    KeyBuffer key = new KeyBuffer();
    for (int first = 0; first < cells.size(); first += 50) {
      List<String> some = cells.subList(first, first + 50);
      batch.clear();
      some.forEach(cell -> batch.add(cell.getBytes(UTF_8)));
      for (int i = 0; i < some.size(); i++) {
        byte[] cell = some.get(i).strip().getBytes(UTF_8);
        boolean fits = cell.length > 0 && format.read(cell, 0, cell.length, key);
        assertThat(reader.values(batch).key(i))
            .as(some.get(i))
            .isEqualTo(fits ? key.copy() : new byte[0]);
        assertThat(fits || cell.length == 0 || reader.unusual(batch).get(i))
            .as("the survey sees " + some.get(i))
            .isTrue();
      }
    }
  }
}
