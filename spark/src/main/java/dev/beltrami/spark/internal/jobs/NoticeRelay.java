package dev.beltrami.spark.internal.jobs;

import dev.beltrami.Notices;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.spark.sql.Dataset;
import org.apache.spark.util.AccumulatorV2;

/**
 * Carries a job's notices to the driver, which posts each different one as its task ends. Spark
 * sends accumulators back even from a job that is run lazily, and merges them only on the driver.
 */
final class NoticeRelay extends AccumulatorV2<String, List<String>> {
  private static final long serialVersionUID = 1;
  private static final int MOST = 20;

  private final Set<String> notices = new LinkedHashSet<>();

  static NoticeRelay of(Dataset<?> rows) {
    NoticeRelay relay = new NoticeRelay();
    rows.sparkSession().sparkContext().register(relay);
    return relay;
  }

  @Override
  public synchronized void add(String notice) {
    if (notices.size() <= MOST) {
      notices.add(notice);
    }
  }

  @Override
  public synchronized void merge(AccumulatorV2<String, List<String>> ofTask) {
    for (String notice : ofTask.value()) {
      if (notices.size() <= MOST && notices.add(notice)) {
        Notices.post(
            notices.size() <= MOST ? notice : "This Spark job's further notices are not shown.");
      }
    }
  }

  @Override
  public synchronized List<String> value() {
    return List.copyOf(notices);
  }

  @Override
  public synchronized boolean isZero() {
    return notices.isEmpty();
  }

  @Override
  public synchronized void reset() {
    notices.clear();
  }

  @Override
  public NoticeRelay copy() {
    NoticeRelay copy = new NoticeRelay();
    value().forEach(copy::add);
    return copy;
  }
}
