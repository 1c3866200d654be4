package io.dowser.cli;

import io.dowser.internal.Messages;
import org.apache.log4j.ConsoleAppender;
import org.apache.log4j.Level;
import org.apache.log4j.LogManager;
import org.apache.log4j.PatternLayout;
import org.apache.log4j.spi.LoggingEvent;
import org.apache.log4j.varia.NullAppender;

/** Switches Hadoop's log, whatever log4j.properties the cluster's client has. */
final class HadoopLog {
  private HadoopLog() {}

  static void hide() {
    LogManager.getRootLogger().removeAllAppenders();
    LogManager.getRootLogger().addAppender(new NullAppender());
    LogManager.getRootLogger().setLevel(Level.OFF);
  }

  static void show() {
    PatternLayout layout =
        new PatternLayout("%d{HH:mm:ss.SSS} %-5p %c{1}: %m%n") {
          @Override
          public String format(LoggingEvent event) {
            return Messages.visibleLines(super.format(event));
          }
        };
    LogManager.getRootLogger().addAppender(new ConsoleAppender(layout, ConsoleAppender.SYSTEM_ERR));
    LogManager.getRootLogger().setLevel(Level.INFO);
  }
}
