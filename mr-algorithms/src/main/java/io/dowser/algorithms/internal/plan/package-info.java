/** What a plan is: a state machine that names one stage after another. */
@NullMarked
package io.dowser.algorithms.internal.plan;

import org.jspecify.annotations.NullMarked;
