/** The errors that Dowser reports. Their messages are written for the user. */
@NullMarked
package io.dowser;

import org.jspecify.annotations.NullMarked;
