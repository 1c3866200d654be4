package io.dowser.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noFields;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.dowser.kernel.RowMatrix;
import io.dowser.table.TableAccess;
import org.junit.Test;

public class ArchitectureTest {
  /** The classes of a primitive that may know Hadoop: its mappers, its reducers and its builder. */
  private static final String HADOOP_SIDE =
      ".*(Mapper|Reducer|\\.(GenEqClass|GenEvSet|CheckRefinement|CountViolations|Join|SetCover|Sort))(\\$.*)?";

  private static final JavaClasses DOWSER =
      new ClassFileImporter()
          .withImportOption(
              location -> !location.contains("test-classes") && !location.contains("-tests.jar"))
          .importPackages("io.dowser");

  @Test
  public void aLayerUsesOnlyThoseBelowIt() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("records")
        .definedBy("io.dowser.avro..")
        .layer("kernel")
        .definedBy("io.dowser.kernel..")
        .layer("jobs")
        .definedBy("io.dowser.job..")
        .layer("primitives")
        .definedBy("io.dowser.table..", "io.dowser.primitives..")
        .layer("algorithms")
        .definedBy("io.dowser.algorithms..")
        .layer("oozie")
        .definedBy("io.dowser.oozie..")
        .layer("cli")
        .definedBy("io.dowser.cli..")
        .whereLayer("records")
        .mayNotAccessAnyLayer()
        .whereLayer("kernel")
        .mayOnlyAccessLayers("records")
        .whereLayer("jobs")
        .mayOnlyAccessLayers("records", "kernel")
        .whereLayer("primitives")
        .mayOnlyAccessLayers("records", "kernel", "jobs")
        .whereLayer("oozie")
        .mayOnlyBeAccessedByLayers("cli")
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .check(DOWSER);
  }

  @Test
  public void kernelsKnowNoHadoop() {
    noClasses()
        .that()
        .resideInAnyPackage("io.dowser.kernel..", "io.dowser.primitives..")
        .and()
        .haveNameNotMatching(HADOOP_SIDE)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.hadoop..", "io.dowser.job..", "io.dowser.table")
        .check(DOWSER);
  }

  @Test
  public void theDriverNeverHoldsRows() {
    noClasses()
        .that()
        .resideInAnyPackage("io.dowser.algorithms..", "io.dowser.oozie..")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(RowMatrix.class, TableAccess.class)
        .check(DOWSER);
  }

  @Test
  public void onlyTheConfiguratorNeedsOozie() {
    classes()
        .that()
        .doNotHaveSimpleName("StageConfigurator")
        .should()
        .onlyDependOnClassesThat()
        .resideOutsideOfPackage("org.apache.oozie..")
        .check(DOWSER);
  }

  @Test
  public void thereIsNoPublicStaticState() {
    noFields().that().areStatic().and().areNotFinal().should().bePublic().check(DOWSER);
  }
}
