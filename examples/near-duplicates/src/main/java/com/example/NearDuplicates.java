package com.example;

import io.dowser.avro.EvidenceBlock;
import io.dowser.job.JobSpec;
import io.dowser.job.RecordFiles;
import io.dowser.job.Resources;
import io.dowser.primitives.evidence.EvidenceSets;
import io.dowser.primitives.evidence.EvidenceSpace;
import io.dowser.primitives.join.Join;
import io.dowser.table.Table;
import java.io.IOException;
import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.Job;

/** Counts, for each column of an encoded table, the pairs of rows that differ in it alone. */
public final class NearDuplicates {
  private NearDuplicates() {}

  /** The triangle join brings every pair together, and our reducer takes them. */
  static JobSpec job(Table table, Resources resources) {
    return Join.triangle(table, resources)
        .into(NearDuplicateReducer.class)
        .parameter(EvidenceSpace.differences(table.columnCount()).toRecord());
  }

  public static Map<String, Long> run(Configuration conf, Table table, Path folder)
      throws IOException, InterruptedException, ClassNotFoundException {
    Path output = new Path(folder, "output");
    Job job = job(table, Resources.of(conf, 2)).toJob(conf, new Path(folder, "files"), output);
    job.setJarByClass(NearDuplicates.class);
    if (!job.waitForCompletion(false)) {
      throw new IOException("The job failed: " + job.getStatus().getFailureInfo());
    }
    EvidenceSets sets = new EvidenceSets(EvidenceSpace.differences(table.columnCount()).words());
    RecordFiles.readOutput(conf, output, EvidenceBlock.class).forEach(sets::add);
    Map<String, Long> pairs = new TreeMap<>();
    for (int i = 0; i < sets.size(); i++) {
      pairs.put(table.names().get(BitSet.valueOf(sets.get(i)).nextSetBit(0)), sets.count(i));
    }
    return pairs;
  }
}
