package io.dowser.algorithms.internal.engine;

import io.dowser.InputException;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import io.dowser.internal.Messages;
import io.dowser.job.Resources;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.MRJobConfig;

/** Runs the containers of a run's jobs on the JDK that {@code --cluster-java} names. */
public final class ClusterJava {
  /** Matches the name of an archive that YARN unpacks. Any other value is a folder on the nodes. */
  public static final String ARCHIVE = ".+[.](tar[.]gz|tgz|tar|zip)";

  /** What YARN calls the unpacked archive in a container's working folder. */
  public static final String LINK = "dowser-jdk";

  /** An archive's top folder may have any name. The shell that starts a container finds it. */
  public static final String UNPACKED_HOME = LINK + "/*";

  private static final String JAVA_HOME = "JAVA_HOME";

  private ClusterJava() {}

  /** Sets up a configuration from which jobs will be made. Embedded jobs have no containers. */
  public static void apply(Configuration conf, Settings settings) throws IOException {
    if (!settings.has(Option.CLUSTER_JAVA) || Resources.isEmbedded(conf)) {
      return;
    }
    String place = settings.get(Option.CLUSTER_JAVA);
    // YARN pastes the path into a shell command, and Hadoop splits a list of archives on commas.
    if (!place.matches("[\\w./:@+~-]+")) {
      throw wrong(place, "Give a path of letters, digits and . / : @ + ~ _ - alone.");
    }
    String home = place.matches(ARCHIVE) ? ship(conf, place) : place;
    if (!place.matches(ARCHIVE) && (!place.startsWith("/") || place.contains(":"))) {
      throw wrong(
          place,
          "Give the absolute path of a JDK on the nodes, or a .tar.gz or .zip of one on HDFS.");
    }
    for (String variables :
        List.of(MRJobConfig.MR_AM_ENV, MRJobConfig.MAP_ENV, MRJobConfig.REDUCE_ENV)) {
      conf.set(variables + "." + JAVA_HOME, home);
    }
    // Hadoop would join the administrator's value and the user's with a colon.
    for (String variables :
        List.of(MRJobConfig.MR_AM_ADMIN_USER_ENV, MRJobConfig.MAPRED_ADMIN_USER_ENV)) {
      conf.unset(variables + "." + JAVA_HOME);
      String list = conf.getRaw(variables);
      if (list != null) {
        conf.set(variables, list.replaceAll("(^|,)\\s*" + JAVA_HOME + "=[^,]*", ""));
      }
    }
  }

  private static String ship(Configuration conf, String place) throws IOException {
    Path archive = UserPaths.qualified(conf, place);
    if ("file".equals(archive.toUri().getScheme())
        || !archive.getFileSystem(conf).exists(archive)) {
      throw wrong(
          place,
          "The cluster has no such archive. Upload it with 'hadoop fs -put', and give that path.");
    }
    List<String> archives = new ArrayList<>(conf.getStringCollection(MRJobConfig.CACHE_ARCHIVES));
    archives.removeIf(uri -> uri.endsWith("#" + LINK));
    archives.add(archive + "#" + LINK);
    conf.setStrings(MRJobConfig.CACHE_ARCHIVES, archives.toArray(String[]::new));
    return UNPACKED_HOME;
  }

  private static InputException wrong(String place, String remedy) {
    return new InputException(Option.CLUSTER_JAVA + " is " + Messages.cell(place) + ". " + remedy);
  }
}
