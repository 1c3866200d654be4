package io.dowser.oozie;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.algorithms.Option;
import io.dowser.algorithms.internal.rule.expression.Parameters;
import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.junit.Test;

public class JobPropertiesTest {
  private final Configuration action = new Configuration(false);

  @Test
  public void theCoordinatorsDayIsNowAndAParameterBesideTheUsersOwn() throws IOException {
    assertThat(Deployment.files().get("daily/coordinator.xml")).contains("<name>dowser.day</name>");
    assertThat(JobProperties.jobXml()).contains("'dowser.day'", "'dowser.now'", "'dowser.param'");
    action.set("dowser.input", "/in");
    action.set("dowser.day", "2027-01-31");
    action.set("dowser.command", "fd");
    assertThat(JobProperties.settings(action).has(Option.NOW)).isFalse();

    action.set("dowser.command", "check");
    action.set("dowser.rules", "/rules");
    action.set("dowser.param", "least=5, \"shop=a,b\"");
    assertThat(Parameters.of(JobProperties.settings(action)))
        .isEqualTo(
            new Parameters(
                Optional.of(Instant.parse("2027-01-31T00:00:00Z")),
                Map.of("day", "2027-01-31", "least", "5", "shop", "a,b")));

    action.set("dowser.now", "2027-02-01 06:00");
    assertThat(JobProperties.settings(action).get(Option.NOW)).isEqualTo("2027-02-01T06:00:00Z");
  }
}
