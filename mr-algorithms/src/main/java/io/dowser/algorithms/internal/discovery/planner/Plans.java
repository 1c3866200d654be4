package io.dowser.algorithms.internal.discovery.planner;

import io.dowser.algorithms.Algorithm;
import io.dowser.algorithms.LogicalPlan;
import io.dowser.algorithms.internal.discovery.Search;
import io.dowser.algorithms.internal.discovery.fastdc.FastDc;
import io.dowser.algorithms.internal.discovery.fastfds.FastFds;
import io.dowser.algorithms.internal.discovery.fastod.FastOd;
import io.dowser.algorithms.internal.discovery.hydra.Hydra;
import io.dowser.algorithms.internal.discovery.hyfd.HyFd;
import io.dowser.algorithms.internal.discovery.hyucc.HyUcc;
import io.dowser.algorithms.internal.discovery.pivot.Pivot;
import io.dowser.algorithms.internal.discovery.tane.Tane;

/** The search of each algorithm. */
public final class Plans {
  private Plans() {}

  public static Search of(Algorithm algorithm) {
    return switch (algorithm) {
      case PIVOT -> new Pivot();
      case TANE -> new Tane();
      case FASTFDS -> new FastFds();
      case HYFD -> new HyFd();
      case HYUCC -> new HyUcc();
      case FASTOD -> new FastOd();
      case FASTDC -> new FastDc();
      case HYDRA -> new Hydra();
      case AUTO -> throw new IllegalArgumentException("The planner has not chosen yet.");
    };
  }

  /** Tells whether an algorithm's plan can take the planner's sample for its own first one. */
  public static boolean usesSample(Algorithm algorithm, LogicalPlan logical) {
    return algorithm == Algorithm.PIVOT
        || (algorithm == Algorithm.HYDRA && logical == LogicalPlan.LDP2);
  }
}
