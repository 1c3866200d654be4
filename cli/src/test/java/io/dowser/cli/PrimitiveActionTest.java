package io.dowser.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.testing.Sandbox;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.BeforeClass;
import org.junit.ClassRule;
import org.junit.Test;

public class PrimitiveActionTest {
  @ClassRule public static final Sandbox SANDBOX = new Sandbox();

  private static String abcd;

  @BeforeClass
  public static void encode() throws IOException {
    abcd = SANDBOX.encode(Sandbox.example("abcd.csv"));
  }

  @Test
  public void everyFormOfGenEqClassGivesThePapersPartition() {
    for (String form : List.of("data", "group-by", "intersect")) {
      assertThat(run("gen-eq-class", "--set", "D,C", "--form", form))
          .containsExactly(
              "{'columns':['C','D'],'classes':3}", "{'columns':['C','D'],'class':0,'rows':[0,1]}");
    }
    assertThat(run("genEQClass", "--form", "counts"))
        .hasSize(4)
        .contains("{'columns':['B'],'classes':3}");
  }

  @Test
  public void checkRefinementNamesAWitness() {
    for (String form : List.of("data", "group-by")) {
      assertThat(
              run("check-refinement", "--set", "C", "--set", "B,D", "--rhs", "A", "--form", form))
          .containsExactly(
              "{'rule':'[C] -> A','holds':false,'witness':[0,1]}",
              "{'rule':'[B, D] -> A','holds':true,'witness':[]}");
    }
    assertThat(
            run("check-refinement", "--set", "C", "--set", "D", "--rhs", "C,D", "--form", "counts"))
        .filteredOn(line -> line.contains("false"))
        .singleElement()
        .asString()
        .contains("[C] -> D");
    assertThat(run("check-refinement", "--set", "", "--order", "D,B").get(0))
        .isEqualTo("{'rule':'[]: B asc ~ D asc','holds':true,'witness':[]}");
    assertThat(run("check-refinement", "--rhs", "D", "--form", "pivot"))
        .anyMatch(line -> line.startsWith("{'differ':['B','D'],"));
  }

  @Test
  public void joinsMeetThePairsThatTheyShould() {
    Map<String, Long> pairs = new HashMap<>();
    for (String form : Primitive.JOIN.forms) {
      pairs.put(
          form,
          run("join", "--form", form, "--workers", "3").stream()
              .mapToLong(line -> Long.parseLong(line.replaceAll(".*'pairs':|}", "")))
              .sum());
    }

    assertThat(pairs)
        .containsEntry("triangle", 6L)
        .containsEntry("nested-loop", 6L)
        .containsEntry("classes", 7L);
    assertThat(pairs.get("group-pairs")).isLessThan(6);
  }

  @Test
  public void evidenceGoesOnToSortAndSetCover() {
    String evidence = SANDBOX.path("evidence").toString();

    assertThat(run("gen-ev-set", "--output", evidence))
        .hasSize(6)
        .contains("{'differ':['A','B'],'pairs':1}");
    assertThat(run("sort", "--form", "evidence", "--from", evidence))
        .startsWith("{'differ':['A','B'],'pairs':1}")
        .endsWith("{'differ':['A','B','C','D'],'pairs':1}");
    assertThat(run("set-cover", "--from", evidence, "--rhs", "A"))
        .containsExactly(
            "{'cover':['B','C'],'rule':'[B, C] -> A'}", "{'cover':['B','D'],'rule':'[B, D] -> A'}");
    Invocation.of("primitive", "set-cover", abcd, "--from", evidence, "--exclude", "A")
        .assertRefused("no evidence of this table");
    Invocation.of("primitive", "gen-ev-set", abcd, "--output", evidence)
        .assertRefused("exists already");
  }

  @Test
  public void otherFormsOfEvidence() {
    assertThat(run("gen-ev-set", "--form", "classes"))
        .hasSize(5)
        .noneMatch(line -> line.contains("'A','B','C','D'"));
    assertThat(run("gen-ev-set", "--form", "window"))
        .isNotEmpty()
        .allMatch(line -> line.startsWith("{'differ':"));
    assertThat(run("gen-ev-set", "--form", "orders"))
        .hasSize(6)
        .allMatch(line -> line.startsWith("{'less':"));
  }

  @Test
  public void sortOrdersTheRowsOfACsvFile() {
    Invocation sorted =
        Invocation.of(
            "primitive",
            "sort",
            System.getProperty("project.root") + "/examples/abcd.csv",
            "--set",
            "C,A");

    assertThat(sorted.lines())
        .containsExactly("{\"row\":0}", "{\"row\":2}", "{\"row\":1}", "{\"row\":3}");
  }

  @Test
  public void wrongCallsSayWhatIsRight() {
    Invocation.of("primitive", "join", abcd, "--form", "square")
        .assertRefused("triangle, nested-loop, classes or group-pairs");
    Invocation.of("primitive", "set-cover", abcd).assertRefused("--from DIR");
    Invocation.of("primitive", "jion", abcd)
        .assertRefused("no command jion", "dowser primitive --help");
    assertThat(Invocation.of("primitive").err()).contains("gen-eq-class", "set-cover");
  }

  private static List<String> run(String primitive, String... options) {
    String[] args =
        Stream.concat(Stream.of("primitive", primitive, abcd), Arrays.stream(options))
            .toArray(String[]::new);
    return Invocation.of(args).lines().stream().map(line -> line.replace('"', '\'')).toList();
  }
}
