package io.dowser.job.internal;

import io.dowser.avro.Route;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryData;
import org.apache.avro.mapred.AvroKey;
import org.apache.hadoop.io.RawComparator;

/** Compares routes by their group alone, which is their first field. */
public final class RouteGrouping implements RawComparator<AvroKey<Route>> {
  private static final Schema GROUP = Schema.create(Schema.Type.LONG);

  @Override
  public int compare(
      byte[] left, int leftAt, int leftSize, byte[] right, int rightAt, int rightSize) {
    return BinaryData.compare(left, leftAt, leftSize, right, rightAt, rightSize, GROUP);
  }

  @Override
  public int compare(AvroKey<Route> left, AvroKey<Route> right) {
    return Long.compare(left.datum().getGroup(), right.datum().getGroup());
  }
}
