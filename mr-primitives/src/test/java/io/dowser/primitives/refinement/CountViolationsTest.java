package io.dowser.primitives.refinement;

import static org.assertj.core.api.Assertions.assertThat;

import io.dowser.avro.Candidate;
import io.dowser.avro.Clause;
import io.dowser.avro.ColumnSet;
import io.dowser.avro.CountRequest;
import io.dowser.avro.Operands;
import io.dowser.avro.Target;
import io.dowser.avro.Term;
import io.dowser.avro.ViolationCount;
import io.dowser.job.JobSpec;
import io.dowser.job.Resources;
import io.dowser.primitives.evidence.internal.Relations;
import io.dowser.primitives.join.ClassJoinMapper;
import io.dowser.primitives.join.JoinMapper;
import io.dowser.primitives.refinement.internal.Offenders;
import io.dowser.table.Table;
import io.dowser.testing.MrUnit;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.apache.avro.specific.SpecificRecord;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;

public class CountViolationsTest {
  /** Column 0 has two classes. In the first, column 1 has the majority 7 from row 1 on. */
  private static final int[][] ROWS = {{1, 5}, {1, 7}, {2, 9}, {1, 7}, {1, 300}, {2, 9}};

  private static final List<Candidate> CANDIDATES =
      List.of(
          new Candidate(
              new ColumnSet(4, List.of(0)), List.of(Targets.constant(1), Targets.unique())));

  @Rule public final MrUnit mrUnit = new MrUnit();

  private Table table;
  private CountViolations count;

  @Before
  public void setUp() throws IOException {
    table = mrUnit.table(ROWS);
    count =
        new CountViolations(
            table, new CountRequest(Long.MAX_VALUE, 3), new Resources(2, 1L << 30, 256, true));
  }

  @Test
  public void everyFormOfDeletionsFindsTheMinorityAndTheRepeats() throws IOException {
    JobSpec byColumn = count.deletionsByFirstColumn(CANDIDATES);
    JobSpec byGroup = count.deletionsByGroupBy(CANDIDATES);
    List<List<? extends SpecificRecord>> outputs =
        List.of(
            mrUnit.mapOnly(count.deletionsFromData(CANDIDATES), new DeletionMapper(), CANDIDATES),
            mrUnit.reduce(
                byColumn,
                new DeletionBucketReducer(),
                mrUnit.map(byColumn, new ClassJoinMapper(), mrUnit.blocks(table))),
            mrUnit.reduce(
                byGroup,
                new DeletionGroupReducer(),
                mrUnit.map(byGroup, new GroupCheckMapper(), mrUnit.blocks(table))));

    for (List<? extends SpecificRecord> output : outputs) {
      assertThat(sum(output, Targets.constant(1))).isEqualTo("2 {0=1, 4=1}");
      assertThat(sum(output, Targets.unique())).isEqualTo("4 {1=0, 3=0, 4=0}");
    }
  }

  @Test
  public void countingMayStopPastTheCap() throws IOException {
    JobSpec job =
        new CountViolations(table, new CountRequest(1L, 0), MrUnit.RESOURCES)
            .deletionsFromData(CANDIDATES);

    assertThat(sum(mrUnit.mapOnly(job, new DeletionMapper(), CANDIDATES), Targets.unique()))
        .isEqualTo("3 {}");
  }

  @Test
  public void everyFormCountsThePairsThatMeetAClause() throws IOException {
    List<Term> terms =
        List.of(
            new Term(0, 0, Operands.TS, Relations.EQUAL, 0L),
            new Term(1, 1, Operands.TS, Relations.LESS | Relations.EQUAL, 0L),
            new Term(1, -1, Operands.SS, Relations.LESS, 2 * 8L));
    List<Clause> clauses = List.of(new Clause(4, terms));
    JobSpec joined = count.pairsByTriangle(clauses);
    JobSpec grouped = count.pairsByFirstEquality(clauses);

    assertThat(
            sum(
                mrUnit.reduce(
                    grouped,
                    new ClauseBucketReducer(),
                    mrUnit.map(grouped, new ClassJoinMapper(), mrUnit.blocks(table))),
                null))
        .isEqualTo("4 {0=1, 1=3, 3=1}");

    assertThat(sum(mrUnit.mapOnly(count.pairsFromData(clauses), new ClauseMapper(), clauses), null))
        .isEqualTo("4 {0=1, 1=3, 3=1}");
    assertThat(
            sum(
                mrUnit.reduce(
                    joined,
                    new ClauseReducer(),
                    mrUnit.map(joined, new JoinMapper(), mrUnit.blocks(table))),
                null))
        .isEqualTo("4 {0=1, 1=3, 3=1}");
  }

  private static String sum(List<? extends SpecificRecord> output, Target target) {
    Offenders offenders = new Offenders(3);
    MrUnit.only(ViolationCount.class, output).stream()
        .filter(count -> count.getRule() == 4 && Objects.equals(count.getTarget(), target))
        .forEach(offenders::add);
    return offenders.violations() + " " + offenders.partners();
  }
}
