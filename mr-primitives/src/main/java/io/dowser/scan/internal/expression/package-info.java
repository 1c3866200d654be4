/** The evaluator of conditions on one row. It works on all values of a batch at once. */
@NullMarked
package io.dowser.scan.internal.expression;

import org.jspecify.annotations.NullMarked;
