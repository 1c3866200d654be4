/**
 * Runs a plan step by step, keeps the run's folder, and publishes its results. It knows no command.
 */
@NullMarked
package io.dowser.algorithms.internal.engine;

import org.jspecify.annotations.NullMarked;
