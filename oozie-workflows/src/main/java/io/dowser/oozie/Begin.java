package io.dowser.oozie;

/**
 * The first action of a workflow: it claims the output folder and takes the first driver step. It
 * is compiled for Java 8, so that a launcher on an old Java gets as far as the message.
 */
public final class Begin {
  private Begin() {}

  /**
   * Takes the workflow's algorithm, the id of the root workflow, and how often that has been rerun.
   * The last is -1 in a workflow to which the root has handed over.
   */
  public static void main(String[] args) {
    String version = System.getProperty("java.specification.version");
    if (Double.parseDouble(version) < 17) {
      throw new IllegalStateException(
          "Dowser needs Java 17 or later, and the cluster's containers run Java "
              + version
              + ". Set dowser.cluster-java to the folder of a JDK 17 on the nodes, or to a .tar.gz"
              + " of one on HDFS.");
    }
    FirstStep.run(args[0], args[1], Integer.parseInt(args[2]));
  }
}
