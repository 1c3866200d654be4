package io.dowser.algorithms.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.algorithms.internal.engine.Stage;
import io.dowser.testing.Sandbox;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import org.junit.Rule;
import org.junit.Test;

/** Ranges whose readers guess wrongly where their first record begins. */
public class RangesTest {
  /** Lines that look like records, to be put inside a quoted field. */
  private static final String DECOY = "7,x\n".repeat(40) + "7,x";

  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void rightGuessesNeedOneReading() throws IOException {
    sandbox.conf().setLong(Ranges.LARGEST, 7);

    Decoded table = Decoded.csv(sandbox, "a,b\n" + "1,\"x,y\"\r\n".repeat(30));

    assertThat(table.rows()).hasSize(30).containsOnly(List.of("1", "x,y"));
    assertThat(table.stages()).containsOnlyOnce(Stage.PARSE.toString());
  }

  @Test
  public void aRangeThatBeganInsideAQuotedFieldIsReadAgain() throws IOException {
    for (int largest : new int[] {100, 250}) {
      sandbox.conf().setLong(Ranges.LARGEST, largest);

      Decoded table = Decoded.csv(sandbox, "a,b\n" + ("1,\"" + DECOY + "\"\n").repeat(5));

      assertThat(table.rows()).hasSize(5).containsOnly(List.of("1", DECOY));
      assertThat(table.lines()).containsExactly(2L, 43L, 84L, 125L, 166L);
      assertThat(Collections.frequency(table.stages(), Stage.PARSE.toString())).isBetween(2, 4);
    }
  }

  @Test
  public void aFaultAfterARepairedRangeHasItsTrueLine() throws IOException {
    sandbox.conf().setLong(Ranges.LARGEST, 100);
    String file = sandbox.write("late.csv", "a,b\n1,\"" + DECOY + "\"\n2,y\n3\n");

    assertThat(Decoded.refusal(sandbox, file)).contains("late.csv, line 44:");
  }
}
