package io.dowser.cli;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The six primitives, as the command line offers them. */
@SuppressWarnings("ImmutableEnumChecker") // The lists and maps are unmodifiable.
enum Primitive {
  GEN_EQ_CLASS(
      "gen-eq-class",
      "genEQClass",
      "Print the equivalence classes of column sets, and their number.",
      "--set C,D",
      List.of("data", "counts", "group-by", "intersect"),
      Map.of(PrimitiveCall.SET, "A column set. May be repeated. Default: each column."),
      ClassPrimitives::genEqClass),
  GEN_EV_SET(
      "gen-ev-set",
      "genEVSet",
      "Print the evidence sets of the pairs of a join, with their counts.",
      "--output evidence",
      List.of("triangle", "nested-loop", "classes", "group-pairs", "window", "orders"),
      Map.of(),
      PairPrimitives::genEvSet),
  CHECK_REFINEMENT(
      "check-refinement",
      "checkRefinement",
      "Test dependencies, and print two rows for each that fails.",
      "--set C --rhs D",
      List.of("data", "group-by", "counts", "pivot"),
      Map.of(
          PrimitiveCall.SET, "A left side. May be repeated. Default: each column.",
          PrimitiveCall.RHS, "Right sides of FDs. With neither this nor --order, keys are tested.",
          PrimitiveCall.ORDER, "Two columns whose order is tested, in both directions."),
      ClassPrimitives::checkRefinement),
  JOIN(
      "join",
      "join",
      "Join the rows with each other, and print how many pairs each reducer got.",
      "--workers 3",
      List.of("triangle", "nested-loop", "classes", "group-pairs"),
      Map.of(),
      PairPrimitives::join),
  SET_COVER(
      "set-cover",
      "setCover",
      "Print the minimal covers of evidence that gen-ev-set kept.",
      "--from evidence --rhs A",
      List.of("job"),
      Map.of(
          PrimitiveCall.FROM, "The output folder of gen-ev-set on the same table.",
          PrimitiveCall.RHS,
              "The right sides whose left sides are wanted. Default: those of keys."),
      PairPrimitives::setCover),
  SORT(
      "sort",
      "sort",
      "Print the rows' ids in the order of some columns, or evidence by size.",
      "--set C,A",
      List.of("rows", "evidence"),
      Map.of(
          PrimitiveCall.SET, "The columns to sort the rows by. Default: all.",
          PrimitiveCall.FROM, "The output folder of gen-ev-set, for --form evidence."),
      PairPrimitives::sort);

  /** Runs a primitive's job, and returns what prints its output. */
  @FunctionalInterface
  interface JobRunner {
    PrimitiveCall.Printer run(PrimitiveCall call) throws IOException;
  }

  final String command;
  final String paperName;
  final String help;
  final String example;
  final List<String> forms;
  final Map<String, String> options;
  final JobRunner runner;

  Primitive(
      String command,
      String paperName,
      String help,
      String example,
      List<String> forms,
      Map<String, String> options,
      JobRunner runner) {
    this.command = command;
    this.paperName = paperName;
    this.help = help;
    this.example = example;
    this.forms = forms;
    this.options = Collections.unmodifiableMap(new TreeMap<>(options));
    this.runner = runner;
  }
}
