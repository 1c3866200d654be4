package io.dowser.algorithms;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.job.Resources;
import io.dowser.testing.Sandbox;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.Rule;
import org.junit.Test;

/** Suggested rules must pass on new rows of the same source, and fail on a bad load. */
public class SuggestTest {
  private static final String HEADER =
      "ride_id,start,end,zip,city,plate,kind,coupon,miles,net,tax,total,odometer";
  private static final List<String> COLUMNS = List.of(HEADER.split(","));

  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void theRulesPassOnLaterRowsAndCatchEachFault() throws IOException {
    List<String> file = suggest(csv(rides(0)));
    String rules = sandbox.write("rides.rules", String.join("\n", file));

    assertThat(file)
        .contains("set column-type zip text")
        .anyMatch(line -> line.startsWith("# rows between "));
    assertThat(rules(file))
        .hasSizeLessThanOrEqualTo(3 * COLUMNS.size() + 6)
        .contains(
            "columns " + COLUMNS,
            "readable",
            "check (ride_id >= 0)",
            "check (odometer >= 0)",
            "check (kind in ('card', 'cash', 'promo'))",
            "check (zip matches '[0-9]{5}')",
            "check (plate matches '[A-Z]{2}-[0-9]{4}')",
            "check (total = net + tax)",
            "unique [ride_id]",
            "[zip] -> city")
        .anyMatch(rule -> rule.startsWith("check (start <= end)"))
        .anyMatch(rule -> rule.startsWith("check (abs(tax - (0.08 * net)) <= 0.01)"))
        .anyMatch(rule -> rule.startsWith("check (coupon is not null) where kind = 'promo'"))
        .noneMatch(rule -> rule.contains("net <= total") || rule.startsWith("[net, tax]"));
    assertThat(failing(rules, rides(0))).isEmpty();
    assertThat(failing(rules, rides(1))).isEmpty();

    List<String[]> bad = rides(2);
    for (int row = 0; row < bad.size(); row++) {
      String[] cells = bad.get(row);
      cells[COLUMNS.indexOf("miles")] += "e2";
      switch (row % 50) {
        case 0 -> cells[COLUMNS.indexOf("kind")] = "other";
        case 1 -> cells[COLUMNS.indexOf("plate")] = "AB-12";
        case 2 -> cells[COLUMNS.indexOf("city")] = "Elm";
        case 3 -> cells[COLUMNS.indexOf("total")] = "20";
        case 4 -> cells[COLUMNS.indexOf("end")] = cells[COLUMNS.indexOf("start")].substring(0, 10);
        case 5 -> cells[COLUMNS.indexOf("ride_id")] = "5";
        case 6 -> cells[COLUMNS.indexOf("odometer")] = "";
        default -> {}
      }
    }
    assertThat(String.join("\n", failing(rules, bad)))
        .contains(
            "(miles ",
            "(kind in",
            "(plate matches",
            "[zip] -> city",
            "(total = ",
            "(start <= end)",
            "unique [ride_id]",
            "(odometer is not null)");
  }

  @Test
  public void memoryWorkersAndResumingChangeNoByte() throws IOException {
    Settings settings =
        Settings.of(Command.SUGGEST, sandbox.encode(csv(rides(0).subList(0, 300))))
            .withText(Option.COLUMNS, "ride_id,zip,kind,coupon,net,tax,total");
    List<String> plain = sandbox.run(settings).rules();
    sandbox.conf().set(Resources.BUDGET, "16k");

    assertThat(plain)
        .as("an encoded table cannot be read in another way")
        .contains("set column-type zip number")
        .noneMatch(line -> line.startsWith("columns"));
    assertThat(
            sandbox
                .runStoppingAfterEachStage(
                    settings.with(Option.MEMORY, Memory.SMALL).with(Option.WORKERS, 3))
                .rules())
        .isEqualTo(plain);
  }

  @Test
  public void declaresTheNullTokensThatNoTextHas() throws IOException {
    String csv = "price,weight,country\n" + "n/a,1,NA\n2,NA,ZA\n3,4,ZA\n".repeat(9);
    List<String> file = suggest(csv);

    assertThat(file)
        .filteredOn(line -> line.startsWith("set null-value"))
        .containsExactly("set null-value \"n/a\"");
    assertThat(
            sandbox
                .run(
                    sandbox
                        .on(Command.CHECK, csv)
                        .with(Option.RULES, sandbox.write("r", String.join("\n", file))))
                .rules())
        .anyMatch(line -> line.matches("All \\d+ rules hold.*"));
  }

  @Test
  public void findsAKeyAndAnFdThatHoldOnlyForSomeRows() throws IOException {
    Random random = new Random(3);
    StringBuilder csv = new StringBuilder("email,status,zip,town,country\n");
    for (int row = 0; row < 1200; row++) {
      int zip = random.nextInt(60);
      boolean home = random.nextBoolean();
      csv.append(
          "m%d,%s,z%d,t%d,%s\n"
              .formatted(
                  row / 3,
                  row % 3 == 0 ? "active" : row % 8 == 1 ? "gone" : "old",
                  zip,
                  home ? zip % 15 : random.nextInt(15),
                  home ? "US" : "other"));
    }

    assertThat(rules(suggest(csv.toString())))
        .anyMatch(rule -> rule.startsWith("unique [email] where status = 'active'"))
        .anyMatch(rule -> rule.startsWith("[zip] -> town where country = 'US'"));
  }

  @Test
  public void awkwardNamesAndCellsStayTextInEveryFormat() throws IOException {
    String csv =
        "in,\"a \"\"b\"\"\",zip,none,huge\n"
            + IntStream.range(0, 60)
                .mapToObj(
                    i ->
                        "\"%s\",%d,%s,,%s\n"
                            .formatted(
                                List.of("it's", "x\ny\u001b", "{{ boom }}", "'); DROP").get(i % 4),
                                i * i,
                                i == 5 ? "NA" : 10_000 + i,
                                i == 9 ? "1e400" : i))
                .collect(Collectors.joining());
    Settings settings = sandbox.on(Command.SUGGEST, csv);
    Map<Format, String> printed = new EnumMap<>(Format.class);
    try (Result result = Dowser.run(sandbox.conf(), settings)) {
      for (Format format :
          List.of(Format.TEXT, Format.JSONL, Format.CSV, Format.SQL, Format.DBT, Format.METANOME)) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        result.print(format, out);
        printed.put(format, out.toString(UTF_8));
      }
      List<Dependency> streamed = new ArrayList<>();
      result.forEach(streamed::add);
      assertThat(streamed)
          .hasSize((int) result.count())
          .as("only the text begins with columns and readable")
          .isEqualTo(RuleSet.parse(printed.get(Format.TEXT)).rules().stream().skip(2).toList())
          .isEqualTo(RuleSet.parse(printed.get(Format.JSONL)).rules());
    }

    assertThat(printed.values()).noneMatch(text -> text.contains("\u001b"));
    assertThat(printed.get(Format.TEXT))
        .contains("check (\"in\" in ('''); DROP', 'it''s', E'x\\ny\\u001b', '{{ boom }}'))")
        .as("as text, NA would be a value")
        .contains("set column-type zip number");
    assertThat(printed.get(Format.DBT).lines().filter(line -> !line.strip().startsWith("#")))
        .noneMatch(line -> line.contains("{{ boom") || line.contains("warn"));
    assertThat(
            sandbox
                .run(
                    settings
                        .forCommand(Command.CHECK)
                        .with(Option.RULES, sandbox.write("own.rules", printed.get(Format.TEXT))))
                .rules())
        .noneMatch(line -> line.startsWith("FAILS"));
  }

  @Test
  public void noValuesLeavesOutEveryRuleThatShowsACell() throws IOException {
    List<String> file =
        sandbox
            .run(
                sandbox
                    .on(Command.SUGGEST, csv(rides(0).subList(0, 400)))
                    .with(Option.NO_VALUES, true))
            .rules();

    assertThat(rules(file))
        .contains("check (miles >= 0)", "check (total = net + tax)", "unique [ride_id]")
        .doesNotContain("check (total >= 0)");
    assertThat(file).noneMatch(line -> line.matches(".*(card|promo|Elm|2024|miles [<b]|where).*"));
  }

  @Test
  public void aTableWithNoValuesOrOneRowGetsRulesThatPassAndANotice() throws IOException {
    for (String csv : List.of("a,b\n1,x\n", "a,b\n,\n,\n")) {
      Settings settings = sandbox.on(Command.SUGGEST, csv).with(Option.TYPES, Types.TEXT);
      Sandbox.Outcome outcome = sandbox.run(settings);

      assertThat(outcome.notices()).anyMatch(notice -> notice.contains("Suggest from more rows"));
      assertThat(
              sandbox
                  .run(
                      settings
                          .forCommand(Command.CHECK)
                          .with(
                              Option.RULES,
                              sandbox.write("own.rules", String.join("\n", outcome.rules()))))
                  .rules())
          .isNotEmpty()
          .noneMatch(line -> line.startsWith("FAILS"));
    }
  }

  /**
   * Returns one of the loads of a source, whose ids, dates and odometer go on from load to load.
   */
  private static List<String[]> rides(int load) {
    Random random = new Random(load);
    List<String[]> rows = new ArrayList<>();
    for (int i = 2000 * load; i < 2000 * (load + 1); i++) {
      LocalDateTime start =
          LocalDateTime.of(2024, 1, 1, 0, 0, 1).plusMinutes(30L * i + random.nextInt(90));
      int zip = random.nextInt(80);
      int kind = random.nextInt(3);
      long net = 300 + (long) (1000 * Math.abs(random.nextGaussian()));
      long tax = Math.round(net * 0.08);
      rows.add(
          Stream.<Object>of(
                  i + 1,
                  start,
                  start.plusMinutes(3 + random.nextInt(60)),
                  97_000 + zip,
                  List.of("Elm", "Oak", "Ash", "Fir").get(zip % 4),
                  "%c%c-%04d"
                      .formatted(
                          'A' + random.nextInt(26), 'A' + random.nextInt(26), random.nextInt(50)),
                  List.of("card", "cash", "promo").get(kind),
                  kind == 2 ? "C" + random.nextInt(500) : "",
                  BigDecimal.valueOf(1 + random.nextInt(300), 1),
                  BigDecimal.valueOf(net, 2),
                  BigDecimal.valueOf(tax, 2),
                  BigDecimal.valueOf(net + tax, 2),
                  BigDecimal.valueOf(150L * i + random.nextInt(400), 1))
              .map(Object::toString)
              .toArray(String[]::new));
    }
    return rows;
  }

  private static String csv(List<String[]> rows) {
    return rows.stream()
        .map(row -> String.join(",", row))
        .collect(Collectors.joining("\n", HEADER + "\n", "\n"));
  }

  private List<String> suggest(String csv) throws IOException {
    return sandbox.run(sandbox.on(Command.SUGGEST, csv)).rules();
  }

  private List<String> failing(String rules, List<String[]> rows) throws IOException {
    return sandbox
        .run(sandbox.on(Command.CHECK, csv(rows)).with(Option.RULES, rules))
        .rules()
        .stream()
        .filter(line -> line.startsWith("FAILS"))
        .toList();
  }

  private static List<String> rules(List<String> file) {
    return RuleSet.parse(String.join("\n", file)).rules().stream().map(Object::toString).toList();
  }
}
