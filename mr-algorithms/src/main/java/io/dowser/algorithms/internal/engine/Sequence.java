package io.dowser.algorithms.internal.engine;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;

/** Runs plans one after the other, each as a part of the run. The last one's answer is its own. */
public final class Sequence implements Plan {
  private final Map<String, Plan> parts = new LinkedHashMap<>();

  /** Adds a part. Later ones get its answer from {@link Step#answer}. */
  public Sequence then(String name, Plan plan) {
    parts.put(name, plan);
    return this;
  }

  @Override
  public Next next(Step first) throws IOException {
    Step step = first;
    Next next = null;
    for (Map.Entry<String, Plan> part : parts.entrySet()) {
      if (step.answer(part.getKey()).isEmpty()) {
        next = part.getValue().next(step);
        if (!(next instanceof Next.Done done)) {
          break;
        }
        step = step.endPart(part.getKey(), done.answer());
      }
    }
    return requireNonNull(next);
  }
}
