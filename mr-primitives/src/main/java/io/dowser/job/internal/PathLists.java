package io.dowser.job.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;

/**
 * Spells lists of paths for a Hadoop configuration, which would split on commas and expand ${x}.
 */
public final class PathLists {
  private PathLists() {}

  public static String format(List<Path> paths) {
    return paths.stream()
        .map(path -> URLEncoder.encode(path.toString(), UTF_8))
        .collect(Collectors.joining(","));
  }

  public static List<Path> parse(String text) {
    return Arrays.stream(text.split(",", -1))
        .filter(path -> !path.isEmpty())
        .map(path -> new Path(URLDecoder.decode(path, UTF_8)))
        .toList();
  }
}
