package io.dowser.algorithms;

/**
 * Where a check with {@link Option#SPLIT} wrote the rows of its input.
 *
 * @param good the rows in {@code good/}
 * @param bad the rows in {@code bad/}, which offend a rule that fails or could not be tested
 * @param unreadable the records in {@code unreadable/}, which could not be parsed
 * @param fit whether the good rows are fit to go on: not if a rule on a table or a group fails
 */
public record SplitRows(long good, long bad, long unreadable, boolean fit) {}
