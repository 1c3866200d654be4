/** The Hadoop classes that a job description names. Not part of the public API. */
@NullMarked
package io.dowser.job.internal;

import org.jspecify.annotations.NullMarked;
