/** The list of the kinds, and the files that hold rules: a user's, and a run's own. */
@NullMarked
package io.dowser.algorithms.internal.rule.file;

import org.jspecify.annotations.NullMarked;
