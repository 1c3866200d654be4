package io.dowser.cli.oozie;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import javax.xml.transform.stream.StreamSource;
import org.apache.hadoop.conf.Configuration;
import org.apache.oozie.service.SchemaService;
import org.apache.oozie.service.ServiceException;
import org.apache.oozie.service.Services;
import org.apache.oozie.service.WorkflowAppService;
import org.apache.oozie.util.XConfiguration;
import org.apache.oozie.workflow.WorkflowException;
import org.apache.oozie.workflow.lite.LiteWorkflowApp;
import org.xml.sax.SAXException;

/**
 * Oozie's own parser and schemas, without a cluster. It finds schema errors, cycles and dangling
 * transitions, but no bad EL expression. Oozie's services are global, so it cannot be open at the
 * same time as another Oozie.
 */
public final class WorkflowParser implements AutoCloseable {
  private static final String SERVICES =
      Stream.of(
              "Scheduler",
              "Schema",
              "LiteWorkflowApp",
              "Action",
              "HadoopAccessor",
              "DBLiteWorkflowStore")
          .map(name -> "org.apache.oozie.service." + name + "Service")
          .collect(joining(","));

  private final Services services;

  WorkflowParser(Path emptyFolder) throws IOException, ServiceException {
    OozieHome.install(emptyFolder, Map.of("oozie.services", SERVICES));
    services = new Services();
    services.init();
  }

  /** Parses a workflow; {@code properties} must hold its parameters that have no default. */
  LiteWorkflowApp parse(String xml, Map<String, String> properties) throws WorkflowException {
    Configuration conf = new XConfiguration();
    properties.forEach(conf::set);
    return (LiteWorkflowApp) services.get(WorkflowAppService.class).parseDef(xml, conf);
  }

  void validateCoordinator(String xml) throws IOException, SAXException {
    services
        .get(SchemaService.class)
        .getValidator(SchemaService.SchemaName.COORDINATOR)
        .validate(new StreamSource(new StringReader(xml)));
  }

  @Override
  public void close() {
    services.destroy();
  }
}
