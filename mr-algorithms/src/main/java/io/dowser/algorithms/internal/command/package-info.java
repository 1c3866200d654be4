/** The commands, each composed of the plans in the packages below. */
@NullMarked
package io.dowser.algorithms.internal.command;

import org.jspecify.annotations.NullMarked;
