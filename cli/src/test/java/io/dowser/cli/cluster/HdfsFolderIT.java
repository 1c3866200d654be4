package io.dowser.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dowser.InputException;
import io.dowser.RunException;
import io.dowser.algorithms.Command;
import io.dowser.algorithms.Dowser;
import io.dowser.algorithms.Option;
import io.dowser.algorithms.Result;
import io.dowser.algorithms.Settings;
import io.dowser.testing.Sandbox;
import java.io.IOException;
import java.security.PrivilegedExceptionAction;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.AclEntry;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.security.UserGroupInformation;
import org.junit.AfterClass;
import org.junit.Before;
import org.junit.BeforeClass;
import org.junit.ClassRule;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;

/** The output folder on HDFS. The jobs are embedded, so this needs no YARN. */
public class HdfsFolderIT {
  @ClassRule public static final TemporaryFolder DISK = new TemporaryFolder();

  private static MiniDFSCluster cluster;

  @Rule public final Sandbox sandbox = new Sandbox();

  private DistributedFileSystem hdfs;
  private String table;

  @BeforeClass
  public static void start() throws IOException {
    cluster = new MiniDFSCluster.Builder(new Configuration(), DISK.getRoot()).build();
  }

  @AfterClass
  public static void stop() {
    cluster.close();
  }

  @Before
  public void setUp() throws IOException {
    // The first sandbox of a JVM closes every file system that is open.
    hdfs = cluster.getFileSystem();
    table = sandbox.write("tax.csv", Sandbox.example("tax.csv"));
  }

  @Test
  public void resultsObeyTheRunsUmaskAndWorkingFilesArePrivate() throws IOException {
    // This JVM opened HDFS with another umask, as Oozie's launcher does.
    sandbox.conf().set("fs.permissions.umask-mode", "027");
    Settings settings =
        to(Command.ENCODE, "/umask/table").with(Option.SCRATCH, hdfs.getUri() + "/scratch/mine");

    sandbox.run(settings);

    assertModes(hdfs.getFileStatus(new Path("/umask")));
    try (Result result =
        Dowser.run(
            sandbox.conf(),
            Settings.of(Command.FD, settings.get(Option.OUTPUT))
                .with(Option.SCRATCH, settings.get(Option.SCRATCH)))) {
      assertThat(result.count()).isPositive();
      assertThat(hdfs.listStatus(new Path("/scratch/mine")))
          .extracting(folder -> folder.getPermission().toOctal())
          .containsExactly((short) 700);
    }
  }

  @Test
  public void aDefaultAclOpensTheResultsAndNotTheWorkingFiles() throws Exception {
    Path shared = new Path("/shared");
    hdfs.mkdirs(shared);
    hdfs.modifyAclEntries(shared, AclEntry.parseAclSpec("default:user:reader:rwx", true));
    sandbox.conf().set("fs.permissions.umask-mode", "077");
    Settings settings = to(Command.FD, "/shared/rules");
    sandbox.run(settings);

    PrivilegedExceptionAction<Void> asReader =
        () -> {
          Path rules = new Path(hdfs.getUri() + "/shared/rules/rules.txt");
          rules.getFileSystem(sandbox.conf()).open(rules).close();
          assertThatThrownBy(() -> sandbox.run(settings.with(Option.OVERWRITE, true)))
              .isInstanceOf(InputException.class)
              .hasMessageContaining("another user's run");
          return null;
        };
    UserGroupInformation.createUserForTesting("reader", new String[0]).doAs(asReader);
  }

  @Test
  public void anEmptyFolderKeepsItsModeAndQuotaAfterAWrongInput() throws IOException {
    Path folder = new Path("/given");
    hdfs.mkdirs(folder, new FsPermission("710"));
    hdfs.setQuota(folder, 5000, Long.MAX_VALUE);
    table = sandbox.write("wrong.csv", "a,b\n1,2\n3,4,5\n");

    assertThatThrownBy(() -> sandbox.run(to(Command.FD, "/given")))
        .isInstanceOf(InputException.class);

    assertThat(hdfs.listStatus(folder)).isEmpty();
    assertThat(hdfs.getQuotaUsage(folder).getQuota()).isEqualTo(5000);
    assertThat(hdfs.getFileStatus(folder).getPermission()).isEqualTo(new FsPermission("710"));
  }

  @Test
  public void aRunResumesUnderAnotherNameOfTheHost() throws IOException {
    List<String> expected = sandbox.run(Settings.of(Command.FD, table)).rules();
    hdfs.copyFromLocalFile(new Path(table), new Path("/tax.csv"));
    assertThatThrownBy(() -> sandbox.run(through("localhost").with(Option.MAX_RESULTS, 1)))
        .isInstanceOf(RunException.class);

    for (String host : List.of("127.0.0.1", "localhost")) {
      assertThat(sandbox.run(through(host)).rules()).isEqualTo(expected);
    }
  }

  private static Settings through(String host) {
    String root = "hdfs://" + host + ":" + cluster.getNameNodePort();
    return Settings.of(Command.FD, root + "/tax.csv")
        .with(Option.OUTPUT, root + "/resumed")
        .with(Option.RESUME, true);
  }

  private Settings to(Command command, String output) {
    return Settings.of(command, table).with(Option.OUTPUT, hdfs.getUri() + output);
  }

  private void assertModes(FileStatus status) throws IOException {
    boolean own = status.getPath().getName().equals("_dowser");
    assertThat(status.getPermission())
        .as(status.getPath().toString())
        .isEqualTo(new FsPermission(own ? "700" : status.isDirectory() ? "750" : "640"));
    if (status.isDirectory() && !own) {
      for (FileStatus child : hdfs.listStatus(status.getPath())) {
        assertModes(child);
      }
    }
  }
}
