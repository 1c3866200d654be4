package io.dowser.primitives.eqclass;

import io.dowser.avro.ClassCount;
import io.dowser.avro.ClassRequest;
import io.dowser.avro.ColumnSet;
import io.dowser.avro.LargeClass;
import io.dowser.job.Tasks;
import io.dowser.kernel.RowMatrix;
import io.dowser.kernel.internal.Lists;
import io.dowser.table.TableAccess;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Mapper;

/** Makes the classes of column sets from a table that it holds whole. It needs no reducer. */
public final class ClassMapper
    extends Mapper<AvroKey<ColumnSet>, NullWritable, AvroKey<SpecificRecord>, NullWritable> {
  private final ClassSplitter splitter = new ClassSplitter();
  private final List<ColumnSet> toCount = new ArrayList<>();
  private ClassRequest request;
  private RowMatrix table;

  @Override
  protected void setup(Context context) throws IOException {
    request = Tasks.parameter(context, ClassRequest.class);
    table = TableAccess.of(context).load();
  }

  @Override
  protected void map(AvroKey<ColumnSet> key, NullWritable nothing, Context context)
      throws IOException, InterruptedException {
    ColumnSet set = key.datum();
    int[] columns = Lists.toInts(set.getColumns());
    if (!request.getMembers() && columns.length != 1) {
      toCount.add(set);
      return;
    }
    Classes classes = splitter.partition(table, columns);
    List<LargeClass> large = new ArrayList<>();
    for (int i = 0; i < classes.count() && columns.length == 1; i++) {
      int size = classes.end(i) - classes.start(i);
      if (size >= request.getLargeFrom()) {
        large.add(
            new LargeClass(table.code(classes.rows()[classes.start(i)], columns[0]), (long) size));
      }
    }
    Tasks.emit(context, new ClassCount(set.getId(), (long) classes.surplus(), large));
    if (request.getMembers()) {
      Tasks.emit(context, Partitions.toRecord(set.getId(), classes));
    }
    Tasks.meter(context).add((long) table.rows() * columns.length);
  }

  @Override
  protected void cleanup(Context context) throws IOException, InterruptedException {
    long[] surpluses = new ClassCounter(table, Tasks.meter(context)).surpluses(toCount);
    for (int i = 0; i < surpluses.length; i++) {
      Tasks.emit(context, new ClassCount(toCount.get(i).getId(), surpluses[i], List.of()));
    }
  }
}
