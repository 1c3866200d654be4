package io.dowser.cli;

import io.dowser.InputException;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.util.GenericOptionsParser;

/**
 * Takes Hadoop's generic options out of the arguments. Hadoop itself sees only those at the front.
 */
final class GenericOptions {
  private static final Set<String> WITH_VALUE =
      Set.of("-D", "-conf", "-fs", "-jt", "-libjars", "-files", "-archives", "-tokenCacheFile");

  private GenericOptions() {}

  /** Applies the generic options to a configuration, and returns the other arguments. */
  static String[] apply(String[] args, Configuration conf) {
    List<String> generic = new ArrayList<>();
    List<String> rest = new ArrayList<>();
    for (int i = 0; i < args.length; i++) {
      if (args[i].equals("--")) {
        rest.addAll(List.of(args).subList(i, args.length));
        break;
      }
      if (WITH_VALUE.contains(args[i])) {
        generic.addAll(checked(args[i], ++i < args.length ? args[i] : ""));
      } else if (args[i].startsWith("-D")) {
        generic.addAll(checked("-D", args[i].substring(2)));
      } else {
        rest.add(args[i]);
      }
    }
    try {
      if (!generic.isEmpty()
          && !new GenericOptionsParser(conf, generic.toArray(String[]::new)).isParseSuccessful()) {
        throw new IOException("Hadoop cannot parse them");
      }
      // Reads the files that -conf named, so that a fault in one shows here.
      conf.size();
    } catch (IOException | RuntimeException e) {
      throw new InputException(
          "The options "
              + String.join(" ", generic)
              + " are wrong: "
              + String.valueOf(e.getMessage()).lines().findFirst().orElse(""),
          e);
    }
    return rest.toArray(String[]::new);
  }

  private static List<String> checked(String option, String value) {
    if (value.isEmpty() || (option.equals("-D") && !value.contains("="))) {
      throw new InputException(
          option + " needs a value" + (option.equals("-D") ? ", as in -D name=value." : "."));
    }
    if (option.equals("-conf") && !new File(value).isFile()) {
      throw new InputException("-conf " + value + " does not exist. Check the path.");
    }
    return List.of(option, value);
  }
}
