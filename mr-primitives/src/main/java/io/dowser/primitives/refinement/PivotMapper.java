package io.dowser.primitives.refinement;

import io.dowser.avro.EvidenceBlock;
import io.dowser.avro.PivotRequest;
import io.dowser.avro.PivotShare;
import io.dowser.avro.Route;
import io.dowser.job.Tasks;
import io.dowser.kernel.RowMatrix;
import io.dowser.primitives.evidence.EvidenceMergeReducer;
import io.dowser.primitives.evidence.EvidenceSets;
import io.dowser.primitives.evidence.GenEvSet;
import io.dowser.primitives.refinement.internal.PivotPass;
import io.dowser.table.TableAccess;
import java.io.IOException;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroValue;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Mapper;
import org.apache.hadoop.mapreduce.TaskAttemptContext;

/** Runs shares of the pivot pass on a table that it holds whole, and sends on the new evidence. */
public final class PivotMapper
    extends Mapper<AvroKey<PivotShare>, NullWritable, AvroKey<Route>, AvroValue<EvidenceBlock>> {
  static final String REQUEST = "request";
  static final String SEEDS = "seeds";

  private PivotPass pass;
  private RowMatrix table;

  @Override
  protected void setup(Context context) throws IOException {
    pass = newPass(context);
    table = TableAccess.of(context).load();
  }

  static PivotPass newPass(TaskAttemptContext context) throws IOException {
    EvidenceSets seeds = new EvidenceSets(GenEvSet.space(context).words());
    Tasks.broadcast(context, SEEDS, EvidenceBlock.class).forEach(seeds::add);
    PivotRequest request = Tasks.broadcast(context, REQUEST, PivotRequest.class).get(0);
    return new PivotPass(
        TableAccess.of(context).columnCount(), request, seeds, Tasks.meter(context));
  }

  @Override
  protected void map(AvroKey<PivotShare> share, NullWritable nothing, Context context) {
    pass.run(table, share.datum());
  }

  @Override
  protected void cleanup(Context context) throws IOException, InterruptedException {
    EvidenceMergeReducer.send(pass.found(), context);
  }
}
