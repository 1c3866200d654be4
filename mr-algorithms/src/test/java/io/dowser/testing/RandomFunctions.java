package io.dowser.testing;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Makes random conditions with functions. Each is both a rule's text and PostgreSQL's. */
public final class RandomFunctions {
  public static final List<String> COLUMNS = List.of("n", "x", "s", "u", "d", "e", "ok");
  public static final List<String> SQL_TYPES =
      List.of("INT", "DECIMAL(9, 3)", "VARCHAR", "VARCHAR", "TIMESTAMP", "DATE", "BOOLEAN");
  public static final String TYPES =
      """
      set column-type n number
      set column-type x number
      set column-type s text
      set column-type u text
      set column-type d date
      set column-type e date
      """;

  private static final List<String> TEXTS =
      List.of("a", "Ab", "ab", "a_b", "a%", "it's", "x\\y", "Zoë", "ZOË", "a😀b", "aßa", "12");
  private static final List<String> DAYS =
      List.of("2024-01-31", "2024-02-29", "2024-03-03", "2023-12-31");
  private static final List<List<String>> CELLS =
      List.of(
          List.of("-7", "0", "1", "2", "3", "15"),
          List.of("-2.5", "-0.125", "0", "0.5", "1", "1.005", "2.45", "15"),
          TEXTS,
          TEXTS,
          List.of(
              "2024-01-31T23:30:00",
              "2024-02-29",
              "2024-03-01T06:15:00.5",
              "1969-12-31T12:00:00.25"),
          DAYS,
          List.of("true", "false"));

  /**
   * A capital in braces is replaced by one of its forms. The first list has those that end soon.
   */
  private static final Map<Character, List<List<String>>> FORMS =
      Map.of(
          'C',
          forms(
              "{N} {O} {N}|{T} {O} {T}|{D} {O} {D}|{N} {O} {1}|{T} {O} {A}|{D} {O} {Y}|ok = {B}"
                  + "|{T} {!}like {P}|{T} {!}ilike {P}|{T} is {!}distinct from {T}"
                  + "|{N} is {!}distinct from {N}|{D} is {!}distinct from {Y}",
              "{N} {O} {N}|{T} {O} {T}|{D} {O} {D}|{N} {O} {1}|{T} {!}in ({A}, {A}, :word)"
                  + "|{N} {!}between {1} and {N}|{N} in (0, 1, 2)|{T} like {T} || '%'|{T} ilike {P}"
                  + "|{N} is {!}null|{T} is {!}null|cast({D} as date) is {!}null|{N} is {!}distinct from {1}"
                  + "|coalesce(ok, {B}) = {B}|case when {C} then {C} else {B} end"
                  + "|not case when {C} then {B} when {C} then {C} end|({C} or {C})|{D} {O} :day"),
          'N',
          forms(
              "n|x",
              "round({N})|round({N}, {R})|floor({N})|ceil({N})|mod({N}, nullif({N}, 0))|mod({N}, 2)"
                  + "|coalesce({N}, {1})|coalesce({N}, {N}, :limit)|nullif({N}, {1})|least({N}, {N})"
                  + "|greatest({N}, {N}, {1})|least({1}, {N}, {1})|({N} * {1})|({N} - {N})|length({T})"
                  + "|round(x / nullif(n, 0), {R})|extract({F} from {D})|case when {C} then {N} end"
                  + "|case {T} when {A} then {1} when u then null else {N} end"
                  + "|(cast({D} as date) - cast({D} as date))"),
          'T',
          forms(
              "s|u",
              "lower({T})|upper({T})|({T} || {T})|({T} || {A} || n)|trim(' ' || {T})|trim(both 'a' from {T})"
                  + "|trim(leading 'aA' from {T})|trim(trailing 'b' from {T})|trim({T}, {T})"
                  + "|substring({T} from 2)|substring({T} for 2)|substring({T}, 2, 1)"
                  + "|substring({T} from n - 2 for 3)|substring({T}, length(s) - 1)|coalesce({T}, {A})"
                  + "|nullif({T}, {A})|least({T}, {T})|greatest({T}, {A}, {T})"
                  + "|case when {C} then {A} else {T} end"),
          'D',
          forms(
              "d|e|d|e|now()|current_date",
              "cast({D} as date)|({D} + interval {I})|({D} - interval {I})|(interval {I} + {D})"
                  + "|coalesce({D}, {Y})|least({D}, {D})|greatest({D}, {Y})|nullif({D}, {D})"
                  + "|case when {C} then {D} else {D} end"));

  private static final Map<Character, String> WORDS =
      Map.of(
          'O', "=|!=|<|<=|>|>=",
          '!', "|not ",
          '1', "(-2)|0|0.5|1|2|2.45|3",
          'R', "0|1|2|-1",
          'A', "'a'|'ab'|'AB'|'zoë'|'b'|''",
          'P', "'a%'|'%b'|'_'|'a_b'|'a\\_b'|'%\\%'|'%\\\\%'|'zo_'|'%Ë'|'%a%a%'|'__%'",
          'Y', "'" + String.join("'|'", DAYS) + "'",
          'B', "true|FALSE",
          'F', "year|month|day|hour|minute|dow",
          'I',
              "'1' day|'1' month|'1' year|'30' minute|'18' hour|'-1 month'|'1 week 6 hours'|'1 month 1 day'");

  private final Random random;

  public RandomFunctions(long seed) {
    this.random = new Random(seed);
  }

  /** Returns rows in which a sixth of the cells are null. */
  public List<List<String>> rows(int count) {
    return Stream.generate(
            () -> CELLS.stream().map(cells -> random.nextInt(6) == 0 ? null : any(cells)).toList())
        .limit(count)
        .toList();
  }

  public String test(int depth) {
    return expand('C', depth);
  }

  private String expand(char symbol, int depth) {
    if (WORDS.containsKey(symbol)) {
      return any(List.of(WORDS.get(symbol).split("\\|", -1)));
    }
    String form = any(FORMS.get(symbol).get(depth <= 0 || random.nextInt(5) == 0 ? 0 : 1));
    return Pattern.compile("\\{(.)}")
        .matcher(form)
        .replaceAll(part -> Matcher.quoteReplacement(expand(part.group(1).charAt(0), depth - 1)));
  }

  private static List<List<String>> forms(String... lists) {
    return Stream.of(lists).map(list -> List.of(list.split("(?<! |\\|)\\|(?! |\\|)"))).toList();
  }

  private String any(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
