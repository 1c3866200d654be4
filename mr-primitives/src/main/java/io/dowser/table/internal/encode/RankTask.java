package io.dowser.table.internal.encode;

import io.dowser.avro.RowBlock;
import io.dowser.avro.internal.LocalCodes;
import io.dowser.avro.internal.RangePlace;
import io.dowser.avro.internal.RankRequest;
import io.dowser.job.Tasks;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.jspecify.annotations.Nullable;

/** What the tasks of the rank and recode stages look up in their {@link RankRequest}. */
final class RankTask {
  static final String REQUEST = "request";

  private final RankRequest request;
  private final Map<Integer, RangePlace> places = new HashMap<>();

  RankTask(TaskAttemptContext context) throws IOException {
    request = Tasks.broadcast(context, REQUEST, RankRequest.class).get(0);
    request.getPlaces().forEach(place -> places.put(place.getRange(), place));
  }

  RankRequest request() {
    return request;
  }

  /** Returns where a parsed block's range stands in the table, or null if it was read wrongly. */
  @Nullable RangePlace place(long block) {
    return places.get(BlockIds.range(block));
  }

  static long position(RangePlace place, long block) {
    return place.getFirstBlock() + BlockIds.position(block);
  }

  /** Returns a parsed block with the row ids and the lines that it has in the table. */
  static RowBlock placed(RangePlace place, LocalCodes codes) {
    RowBlock rows = codes.getRows();
    rows.setFirstRow(place.getFirstRow() + rows.getFirstRow());
    rows.getOrigin().setSource(place.getSource());
    rows.getOrigin().setFirstLine(place.getFirstLine());
    return rows;
  }
}
