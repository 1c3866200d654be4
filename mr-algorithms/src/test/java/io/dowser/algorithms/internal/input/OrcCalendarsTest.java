package io.dowser.algorithms.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.testing.Sandbox;
import io.dowser.testing.TableFiles;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.apache.hadoop.hive.ql.exec.vector.LongColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.TimestampColumnVector;
import org.apache.orc.CompressionKind;
import org.apache.orc.OrcProto;
import org.apache.orc.OrcProto.CalendarKind;
import org.junit.Rule;
import org.junit.Test;

/** Each writer of ORC gets back the first day of the year 1 that it wrote. */
public class OrcCalendarsTest {
  private static final long HYBRID_DAY = -719_164;
  private static final long GREGORIAN_DAY = -719_162;
  private static final List<String> WRITTEN = List.of("0001-01-01", "0001-01-01T01:00:00");

  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void theFooterNamesTheCalendar() throws IOException {
    assertThat(read(HYBRID_DAY, footer -> footer.setCalendar(CalendarKind.JULIAN_GREGORIAN)))
        .isEqualTo(WRITTEN);
    assertThat(read(GREGORIAN_DAY, footer -> footer.setCalendar(CalendarKind.PROLEPTIC_GREGORIAN)))
        .isEqualTo(WRITTEN);
  }

  @Test
  public void withoutThatOnlyJavasWriterIsHybrid() throws IOException {
    assertThat(read(HYBRID_DAY, footer -> footer.clearCalendar().clearWriter())).isEqualTo(WRITTEN);
    for (int writer : List.of(1, 4)) {
      assertThat(read(GREGORIAN_DAY, footer -> footer.clearCalendar().setWriter(writer)))
          .isEqualTo(WRITTEN);
    }
  }

  @Test
  public void icebergIsGregorianWhateverItsFooterSays() throws IOException {
    OrcProto.StringPair id =
        OrcProto.StringPair.newBuilder().setKey("iceberg.id").setValue("1").build();

    assertThat(read(GREGORIAN_DAY, footer -> footer.getTypesBuilder(1).addAttributes(id)))
        .isEqualTo(WRITTEN);
  }

  /** Stores a day's number as it is, changes the footer, and reads the row. */
  private List<String> read(long day, Consumer<OrcProto.Footer.Builder> change) throws IOException {
    Path file = sandbox.path("old.orc");
    Files.deleteIfExists(file);
    TableFiles.orc(
        file,
        "day:date,at:timestamp",
        CompressionKind.NONE,
        1,
        (row, vectors) -> {
          ((LongColumnVector) vectors[0]).vector[0] = day;
          ((TimestampColumnVector) vectors[1]).time[0] = (day * 24 + 1) * 3_600_000;
        });
    byte[] bytes = Files.readAllBytes(file);
    int scriptStart = bytes.length - 1 - bytes[bytes.length - 1];
    OrcProto.PostScript script =
        OrcProto.PostScript.parseFrom(Arrays.copyOfRange(bytes, scriptStart, bytes.length - 1));
    int footerStart = scriptStart - (int) script.getFooterLength();
    OrcProto.Footer.Builder footer =
        OrcProto.Footer.parseFrom(Arrays.copyOfRange(bytes, footerStart, scriptStart)).toBuilder();
    change.accept(footer);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(bytes, 0, footerStart);
    footer.build().writeTo(out);
    script = script.toBuilder().setFooterLength(out.size() - footerStart).build();
    script.writeTo(out);
    out.write(script.getSerializedSize());
    Files.write(file, out.toByteArray());
    return Decoded.file(sandbox, file.toString()).rows().get(0);
  }
}
