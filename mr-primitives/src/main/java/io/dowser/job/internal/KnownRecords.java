package io.dowser.job.internal;

import io.dowser.avro.ClassCount;
import io.dowser.avro.ColumnSet;
import io.dowser.avro.EquivalenceClasses;
import io.dowser.avro.EvidenceBlock;
import io.dowser.avro.GroupBlock;
import io.dowser.avro.JoinBlock;
import io.dowser.avro.PivotShare;
import io.dowser.avro.Route;
import io.dowser.avro.RowBlock;
import java.util.List;
import org.apache.avro.Schema;

/** The public records that the primitives' mappers and reducers take and give. */
public final class KnownRecords {
  private KnownRecords() {}

  public static List<Schema> all() {
    return List.of(
        Route.getClassSchema(),
        RowBlock.getClassSchema(),
        ColumnSet.getClassSchema(),
        ClassCount.getClassSchema(),
        EquivalenceClasses.getClassSchema(),
        GroupBlock.getClassSchema(),
        JoinBlock.getClassSchema(),
        EvidenceBlock.getClassSchema(),
        PivotShare.getClassSchema());
  }
}
