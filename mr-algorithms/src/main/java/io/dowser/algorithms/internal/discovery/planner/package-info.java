/** Chooses how a run searches, by estimating each plan's time, and explains the choice. */
@NullMarked
package io.dowser.algorithms.internal.discovery.planner;

import org.jspecify.annotations.NullMarked;
