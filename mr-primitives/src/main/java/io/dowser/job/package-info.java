/**
 * How a primitive becomes a MapReduce job: its description, its Avro input and output, and its
 * tasks' settings.
 */
@NullMarked
package io.dowser.job;

import org.jspecify.annotations.NullMarked;
