/** Keys, or unique column combinations. */
@NullMarked
package io.dowser.algorithms.internal.rule.ucc;

import org.jspecify.annotations.NullMarked;
