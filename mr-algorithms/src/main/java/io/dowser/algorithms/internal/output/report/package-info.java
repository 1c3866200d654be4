/** Shows a profile to a person: as a summary in the terminal, and as report.html. */
@NullMarked
package io.dowser.algorithms.internal.output.report;

import org.jspecify.annotations.NullMarked;
