package io.dowser.oozie;

import io.dowser.InputException;
import io.dowser.algorithms.Algorithm;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.algorithms.internal.OptionText;
import io.dowser.algorithms.internal.check.CheckPlan;
import io.dowser.algorithms.internal.rank.ProfilePlan;
import java.io.IOException;

/** The first action of a workflow: it claims the output folder and takes the first driver step. */
public final class Begin {
  private Begin() {}

  /**
   * Takes the workflow's algorithm, the id of the root workflow, and how often that has been rerun.
   * The last is -1 in a workflow to which the root has handed over.
   */
  public static void main(String[] args) {
    WorkflowRun.act(run -> begin(run, args[0], args[1], Integer.parseInt(args[2])));
  }

  static void begin(WorkflowRun run, String workflow, String id, int reruns) throws IOException {
    if (reruns >= 0) {
      Settings settings = run.settings();
      String algorithm =
          switch (settings.command()) {
            case CHECK -> CheckPlan.NAME;
            case PROFILE -> ProfilePlan.NAME;
            default -> OptionText.of(settings.get(Option.ALGORITHM));
          };
      if (!workflow.equals(algorithm) && !workflow.equals(OptionText.of(Algorithm.AUTO))) {
        throw new InputException(
            "The properties ask for %s, and this is the workflow of %s. Run the auto workflow, which hands over to the right one."
                .formatted(algorithm, workflow));
      }
      // A rerun from the start goes on with the run, unless the user asks to overwrite it.
      run.output().claim(run.settings().get(Option.OVERWRITE) ? id + " " + reruns : id);
    }
    run.step();
  }
}
