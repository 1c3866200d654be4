package io.dowser.cli;

import io.dowser.avro.Route;
import io.dowser.job.internal.AvroIo;
import java.io.StringWriter;
import java.lang.management.ManagementFactory;
import java.security.GeneralSecurityException;
import java.util.concurrent.CompletableFuture;
import javax.crypto.KeyGenerator;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.slf4j.LoggerFactory;

/**
 * Starts, on a second core, the libraries that the first job needs, while the first reads the
 * arguments.
 */
final class WarmUp {
  private static volatile CompletableFuture<?> avro = CompletableFuture.completedFuture(true);

  private WarmUp() {}

  static void start() {
    CompletableFuture<Boolean> loaded = new CompletableFuture<>();
    avro = loaded;
    Thread thread =
        new Thread(
            () -> {
              try {
                AvroIo.toText(new Route(0L, 0L));
              } finally {
                loaded.complete(true);
              }
              startTheRest();
            },
            "warm-up");
    thread.setDaemon(true);
    thread.start();
  }

  /**
   * Avro's classes initialise each other, so two threads that both began with them could deadlock.
   */
  static void awaitAvro() {
    avro.join();
  }

  /** To submit a job, Hadoop registers metrics, makes a key, and writes its settings as XML. */
  private static void startTheRest() {
    try {
      ManagementFactory.getPlatformMBeanServer();
      KeyGenerator.getInstance("HmacSHA1").generateKey();
      TransformerFactory.newInstance()
          .newTransformer()
          .transform(
              new DOMSource(
                  DocumentBuilderFactory.newInstance().newDocumentBuilder().newDocument()),
              new StreamResult(new StringWriter()));
    } catch (GeneralSecurityException | ParserConfigurationException | TransformerException e) {
      LoggerFactory.getLogger(WarmUp.class)
          .debug("The first job will meet this too, and report it", e);
    }
  }
}
