/**
 * Dowser on Oozie: its applications, and the thin actions that they call. Workflows of your own may
 * call these actions by name.
 */
@NullMarked
package io.dowser.oozie;

import org.jspecify.annotations.NullMarked;
