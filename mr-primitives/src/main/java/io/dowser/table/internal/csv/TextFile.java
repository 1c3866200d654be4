package io.dowser.table.internal.csv;

import io.dowser.avro.internal.TextLayout;
import java.util.List;

/**
 * What the start of a text file shows.
 *
 * @param names the header's cells as they were typed, or none if there is no header
 * @param fields the number of columns
 * @param lines the lines before the data
 * @param notices what was guessed and what looks wrong, each to follow the file's name
 */
public record TextFile(
    TextLayout layout, List<String> names, int fields, long lines, List<String> notices) {}
