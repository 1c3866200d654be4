/** What all kinds of rule share. Each kind has a package below this one. */
@NullMarked
package io.dowser.algorithms.internal.rule;

import org.jspecify.annotations.NullMarked;
