package io.dowser.algorithms.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dowser.InputException;
import io.dowser.algorithms.Command;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Settings;
import java.io.IOException;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.junit.Test;

public class ClusterJavaTest {
  private final Configuration conf = new Configuration();

  @Test
  public void aFolderReplacesTheAdministratorsJavaAndKeepsTheirOtherVariables() throws IOException {
    conf.set("mapreduce.admin.user.env", "A=1, JAVA_HOME=/old,NOT_JAVA_HOME=2");
    conf.set("yarn.app.mapreduce.am.admin.user.env.JAVA_HOME", "/old");

    apply("/opt/jdk-17.0.9+9");

    assertThat(conf.getValByRegex("env\\.JAVA_HOME$"))
        .isEqualTo(
            Map.of(
                "yarn.app.mapreduce.am.env.JAVA_HOME", "/opt/jdk-17.0.9+9",
                "mapreduce.map.env.JAVA_HOME", "/opt/jdk-17.0.9+9",
                "mapreduce.reduce.env.JAVA_HOME", "/opt/jdk-17.0.9+9"));
    assertThat(conf.get("mapreduce.admin.user.env")).isEqualTo("A=1,NOT_JAVA_HOME=2");
  }

  @Test
  public void aValueThatNoContainerCouldUseIsRefusedWithItsRemedy() {
    Map.of(
            "jdk-17", "absolute path",
            "hdfs://host/jdk-17", "absolute path",
            "/opt/my jdk", "letters, digits",
            "/no/such/jdk.tar.gz", "hadoop fs -put")
        .forEach(
            (place, remedy) ->
                assertThatThrownBy(() -> apply(place))
                    .isInstanceOf(InputException.class)
                    .hasMessageContainingAll("--cluster-java", place, remedy));
  }

  private void apply(String place) throws IOException {
    conf.set("mapreduce.framework.name", "yarn");
    ClusterJava.apply(conf, Settings.of(Command.FD, "in").with(Option.CLUSTER_JAVA, place));
  }
}
