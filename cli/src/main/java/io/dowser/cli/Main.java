package io.dowser.cli;

/**
 * The entry point of {@code bin/dowser} and of {@code hadoop jar dowser.jar}. It is compiled for
 * Java 8, so that an old Java gets as far as the message.
 */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    String version = System.getProperty("java.specification.version");
    if (Double.parseDouble(version) < 17) {
      System.err.println(
          "dowser: Dowser needs Java 17 or later, and "
              + System.getProperty("java.home")
              + " is Java "
              + version
              + ". Install or unpack a JDK 17, such as Temurin or the package"
              + " openjdk-17-jdk-headless, and set JAVA_HOME to it, also in hadoop-env.sh if that"
              + " sets it. If the cluster's Java is old too, give --cluster-java.");
      System.exit(3);
    }
    try {
      Program.run(args);
    } catch (RuntimeException | Error e) {
      // Java would exit with 1, which says that a rule fails.
      System.err.println(
          "dowser: Dowser cannot start (" + e + "). Check the JVM's options and its class path.");
      System.exit(3);
    }
  }
}
