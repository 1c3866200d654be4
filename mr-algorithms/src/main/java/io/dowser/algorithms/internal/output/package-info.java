/** The frame of each format. What a rule looks like in it comes from the rule. */
@NullMarked
package io.dowser.algorithms.internal.output;

import org.jspecify.annotations.NullMarked;
