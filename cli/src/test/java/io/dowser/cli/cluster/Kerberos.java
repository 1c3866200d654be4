package io.dowser.cli.cluster;

import io.dowser.cli.oozie.SiteFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.minikdc.MiniKdc;

/** A KDC with two accounts: one for all daemons, and an ordinary user named like this process's. */
final class Kerberos implements AutoCloseable {
  static final String USER = System.getProperty("user.name");
  static final String DAEMON = "hadoop";

  static final String PRINCIPAL = DAEMON + "/localhost@EXAMPLE.COM";
  private static final String WEB_PRINCIPAL = "HTTP/localhost@EXAMPLE.COM";

  private final MiniKdc kdc;
  private final Path daemonKeytab;
  private final Path userKeytab;

  Kerberos(Path folder) throws Exception {
    // Clients that connect in the same instant would look like a replay.
    System.setProperty("sun.security.krb5.rcache", "none");
    kdc = new MiniKdc(MiniKdc.createConf(), Files.createDirectories(folder).toFile());
    kdc.start();
    daemonKeytab = folder.resolve("daemon.keytab");
    userKeytab = folder.resolve("user.keytab");
    kdc.createPrincipal(daemonKeytab.toFile(), DAEMON + "/localhost", "HTTP/localhost");
    kdc.createPrincipal(userKeytab.toFile(), USER);
  }

  /** What clients, containers and daemons all need to know. */
  Map<String, String> clientSettings() throws IOException {
    return SiteFile.parse(
        """
        hadoop.security.authentication=kerberos
        dfs.namenode.kerberos.principal=%1$s
        mapreduce.jobhistory.principal=%1$s
        yarn.resourcemanager.principal=%1$s
        """
            .formatted(PRINCIPAL));
  }

  Map<String, String> daemonSettings() throws IOException {
    Map<String, String> settings =
        SiteFile.parse(
            """
            dfs.block.access.token.enable=true
            dfs.datanode.kerberos.principal=%1$s
            dfs.web.authentication.kerberos.principal=%2$s
            ignore.secure.ports.for.testing=true
            mapreduce.jobhistory.webapp.spnego-principal=%2$s
            yarn.nodemanager.principal=%1$s
            yarn.nodemanager.webapp.spnego-principal=%2$s
            yarn.resourcemanager.webapp.spnego-principal=%2$s
            """
                .formatted(PRINCIPAL, WEB_PRINCIPAL));
    for (String key :
        List.of(
            "dfs.datanode.keytab.file",
            "dfs.namenode.keytab.file",
            "dfs.web.authentication.kerberos.keytab",
            "mapreduce.jobhistory.keytab",
            "mapreduce.jobhistory.webapp.spnego-keytab-file",
            "yarn.nodemanager.keytab",
            "yarn.nodemanager.webapp.spnego-keytab-file",
            "yarn.resourcemanager.keytab",
            "yarn.resourcemanager.webapp.spnego-keytab-file")) {
      settings.put(key, daemonKeytab.toString());
    }
    return settings;
  }

  Map<String, String> oozieSettings() {
    return Map.of(
        "oozie.service.HadoopAccessorService.kerberos.enabled",
        "true",
        "oozie.service.HadoopAccessorService.kerberos.principal",
        PRINCIPAL,
        "oozie.service.HadoopAccessorService.keytab.file",
        daemonKeytab.toString());
  }

  /** The environment in which a Hadoop client logs in as the user. No container has it. */
  Map<String, String> login() {
    return Map.of("KRB5PRINCIPAL", USER + "@EXAMPLE.COM", "KRB5KEYTAB", userKeytab.toString());
  }

  @Override
  public void close() {
    kdc.stop();
  }
}
