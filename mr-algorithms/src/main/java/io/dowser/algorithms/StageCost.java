package io.dowser.algorithms;

/**
 * What one stage cost, in the paper's terms.
 *
 * @param stage its name in the plan
 * @param millis the time from setting its job up to its commit
 * @param tasks its map and reduce tasks
 * @param shuffleBytes the bytes that its reducers fetched
 * @param maxBytes X: the most bytes sent to one worker, as input, broadcast or shuffle
 * @param maxWork Y: the most work done by one worker, in cells read or compared
 * @param totalWork the work of all workers
 */
public record StageCost(
    String stage,
    long millis,
    int tasks,
    long shuffleBytes,
    long maxBytes,
    long maxWork,
    long totalWork) {}
