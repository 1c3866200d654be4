package io.dowser.algorithms.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.testing.Sandbox;
import java.io.IOException;
import java.util.List;
import org.junit.Rule;
import org.junit.Test;

/** Values as people and databases write them. */
public class WrittenValuesTest {
  @Rule public final Sandbox sandbox = new Sandbox();

  @Test
  public void amountsAreNumbersWithANotice() throws IOException {
    Decoded table =
        Decoded.csv(
            sandbox,
            """
        dollars,euros,code,share,ledger,two,partly
        "$1,200.00","9,50 €",CHF 10,45%,(20.00),$5,45%
        ($9.50),"1.000,00 €",CHF -9,7.5%,100.00-,€5,0.45
        $99,"10 €",CHF 1'000,N/A,5,$6,1%
        """);
    assertThat(table.sorted("dollars")).containsExactly("-9.5", "99", "1200");
    assertThat(table.sorted("euros")).containsExactly("9.5", "10", "1000");
    assertThat(table.sorted("code")).containsExactly("-9", "10", "1000");
    assertThat(table.column("share")).containsExactly("45", "7.5", null);
    assertThat(table.sorted("ledger")).containsExactly("-100", "-20", "5");
    assertThat(formats(table))
        .containsExactly(
            "number:1,234.5$",
            "number:1.234,5€",
            "number:1,234.5CHF",
            "number:1,234.5%",
            "number:1,234.5-",
            "text",
            "text");
    assertThat(table.notices()).contains("amounts in $", "45% is 45", "negative in brackets");
  }

  @Test
  public void currenciesThatMixOnlyAcrossSplitsStayText() throws IOException {
    sandbox.write("t/a.csv", "price\n$5\n$6\n$7\n");
    sandbox.write("t/b.csv", "price\n£5\n");
    Decoded table = Decoded.file(sandbox, sandbox.path("t").toString());
    assertThat(formats(table)).containsExactly("text");
    assertThat(table.notices()).contains("\"£5\" (", "b.csv, line 2");
  }

  @Test
  public void eachReadingCanBePinnedOrTurnedOff() throws IOException {
    String file = sandbox.write("t.csv", "price\n$5\n€6\n");
    assertThat(Decoded.refusal(sandbox, file, "--column-type", "price=number:1,234.5$"))
        .contains("line 3", "to number:1,234.5€");
    assertThat(Decoded.csv(sandbox, "a\n$10\n$9\n", "--column-type", "a=text").sorted("a"))
        .containsExactly("$10", "$9");
    assertThat(
            Decoded.csv(sandbox, "a\n10 kg\n9kg\n", "--column-type", "a=number:1,234.5kg")
                .sorted("a"))
        .containsExactly("9", "10");
  }

  @Test
  public void datesInSeveralSpellingsAreOneColumn() throws IOException {
    Decoded table =
        Decoded.csv(
            sandbox,
            """
        day,until,open,start,born
        2024-02-01,infinity,infinity,9:00,31/12/70
        01/02/2024,-infinity,infinity,5:00 PM,1/2/68
        15 Jan 2024,2024-01-01,infinity,10:30,1-Mar-24
        13/01/2024,2024-01-01,infinity,10:30,1-Mar-24
        """);
    assertThat(formats(table)).containsExactly("date:dmy", "date", "date", "date:time", "date:dmy");
    assertThat(table.sorted("day")).containsExactly("2024-01-13", "2024-01-15", "2024-02-01");
    assertThat(table.sorted("until")).containsExactly("-infinity", "2024-01-01", "infinity");
    assertThat(table.column("start").get(1)).isEqualTo("1970-01-01T17:00:00");
    assertThat(table.sorted("born")).containsExactly("1970-12-31", "2024-03-01", "2068-02-01");
    assertThat(table.notices())
        .contains(
            "two digits in \"born\" are read as 1969 to 2068",
            "\"01/02/2024\" and \"2024-02-01\" count as one");
  }

  @Test
  public void datesThatNothingSettlesStayTextWithANotice() throws IOException {
    Decoded table =
        Decoded.csv(
            sandbox,
            "short,dashed,mixed\n01/02/24,31-01-24,2024-02-01\n03/04/24,30-01-24,01/02/2024\n");
    assertThat(formats(table)).containsOnly("text");
    assertThat(table.notices())
        .contains("\"short\", \"dashed\" have years of two digits", "swapped in \"01/02/2024\"");
    Decoded declared =
        Decoded.csv(
            sandbox,
            "a,b\n01/02/50,01/02/50\n",
            "--column-type",
            "a=date:dmy",
            "--column-type",
            "b=date:mdy:1930");
    assertThat(declared.rows()).containsExactly(List.of("2050-02-01", "1950-01-02"));
    assertThat(declared.notices()).contains("two digits in \"a\" are");
  }

  @Test
  public void filesThatDisagreeOnDayAndMonthAreBothNamed() throws IOException {
    sandbox.write("t/eu.csv", "open,clear\n01/02/2024,15/01/2024\n15/01/2024,15/01/2024\n");
    sandbox.write("t/us.csv", "open,clear\n01/02/2024,01/15/2024\n01/16/2024,01/16/2024\n");
    Decoded table = Decoded.file(sandbox, sandbox.path("t").toString());
    assertThat(formats(table)).containsExactly("text", "date:mixed");
    assertThat(table.sorted("clear")).containsExactly("2024-01-15", "2024-01-16");
    assertThat(table.notices())
        .containsPattern(
            "\"open\", .*eu.csv, line 3\\) has the day first .*us.csv, line 3\\) has the month")
        .containsPattern(
            "\"clear\", .*eu.csv, line 2\\) has the day first .*us.csv, line 2\\) has the month");
  }

  @Test
  public void letterCaseDoesNotCountInAColumnOfTwoWords() throws IOException {
    String csv =
        "active,paid,answer,declared\nTrue,Yes,Yes,True\nTRUE,No,yes,TRUE\nfalse,No,maybe,true\n";
    Decoded table = Decoded.csv(sandbox, csv, "--column-type", "declared=text");
    assertThat(formats(table)).containsExactly("text:true/false", "text:Yes/No", "text", "text");
    assertThat(table.column("active")).containsExactly("true", "true", "false");
    assertThat(table.sorted("paid")).containsExactly("No", "Yes");
    assertThat(table.sorted("answer")).hasSize(3);
    assertThat(table.sorted("declared")).hasSize(3);
    assertThat(table.notices())
        .isEqualTo(
            "In column \"active\", \"TRUE\" and \"True\" count as one value. --column-type \"active=text\" keeps them apart.");
  }

  @Test
  public void cellsThatTypingMergesAreShownEvenFromDifferentFiles() throws IOException {
    sandbox.write("t/a.csv", "version,gene,price\n1.1,12E3,1.50\n");
    sandbox.write("t/b.csv", "version,gene,price\n1.10,12000,1.50\n2,1,2.00\n");
    assertThat(Decoded.file(sandbox, sandbox.path("t").toString()).notices())
        .contains("\"1.1\" and \"1.10\"", "\"12000\" and \"12E3\"")
        .doesNotContain("price");
  }

  private static List<String> formats(Decoded table) {
    return table.table().names().stream()
        .map(table.table().description().getFormats()::get)
        .toList();
  }
}
