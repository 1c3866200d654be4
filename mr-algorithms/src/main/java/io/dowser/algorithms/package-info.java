/**
 * Dowser as a library: {@link io.dowser.algorithms.Dowser} runs a command with some {@link
 * io.dowser.algorithms.Settings}.
 */
@NullMarked
package io.dowser.algorithms;

import org.jspecify.annotations.NullMarked;
