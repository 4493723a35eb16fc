package dev.beltrami.spark.internal.jobs;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.SufficientStatistics;
import dev.beltrami.saving.SavedFiles;
import dev.beltrami.spark.internal.rows.ColumnRoles;
import dev.beltrami.spark.internal.rows.RowBatch;
import dev.beltrami.spark.internal.rows.RowFormat;
import java.io.Serializable;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.StreamSupport;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * Sufficient statistics by a tree reduction. Spark's own treeReduce adds in the order in which
 * tasks end. This tree adds in the order of the partitions, so that every run gives the same bits.
 */
public record SummaryJob(Shipment<Gp> prior, RowFormat format, NoticeRelay notices)
    implements Serializable {
  private static final int BATCH = 1 << 17;
  private static final int BRANCHES = 4;

  /** A node of the tree, with its place in its level. Spark's Kryo cannot read a record. */
  private static final class Branch implements Serializable {
    private static final long serialVersionUID = 1;

    final int place;
    final byte @Nullable [] statistics;
    final long skipped;
    final String[] gaps;

    Branch(int place, Total total) {
      this.place = place;
      statistics = total.statistics == null ? null : SavedFiles.toBytes(total.statistics);
      skipped = total.skipped;
      gaps = total.gaps.toArray(String[]::new);
    }
  }

  /** A running sum of rows or of branches. */
  private static final class Total {
    @Nullable SufficientStatistics statistics;
    long skipped;
    final Set<String> gaps = new TreeSet<>();

    static Total of(Iterable<Branch> branches) {
      Total total = new Total();
      StreamSupport.stream(branches.spliterator(), false)
          .sorted(Comparator.comparingInt(branch -> branch.place))
          .forEachOrdered(
              branch ->
                  total.add(
                      branch.statistics == null
                          ? null
                          : SavedFiles.fromBytes(branch.statistics, SufficientStatistics.class),
                      branch.skipped,
                      List.of(branch.gaps)));
      return total;
    }

    void add(@Nullable SufficientStatistics more, long moreSkipped, List<String> moreGaps) {
      if (more != null) {
        statistics = statistics == null ? more : statistics.merge(more);
      }
      skipped += moreSkipped;
      gaps.addAll(moreGaps);
    }
  }

  public static SufficientStatistics run(Gp prior, Dataset<Row> rows, ColumnRoles roles) {
    requireWeightSpace(prior);
    RowFormat format = RowFormat.ofObservations(rows.schema(), roles, prior);
    Dataset<Row> inputs = rows.select(format.select(rows.schema(), List.of()));
    SummaryJob job =
        new SummaryJob(Shipment.of(prior, Gp.class, rows), format, NoticeRelay.of(rows));
    Total total = Total.of(job.reduce(inputs));
    String skipped =
        "Skipped %d of the rows, for missing values in %s.".formatted(total.skipped, total.gaps);
    if (total.statistics == null) {
      throw new BeltramiException(
          "The DataFrame has no complete row." + (total.skipped > 0 ? " " + skipped : ""));
    } else if (total.skipped > 0) {
      Notices.post(skipped);
    }
    return total.statistics;
  }

  /** Fails before the data are read. */
  private static void requireWeightSpace(Gp prior) {
    if (prior.kernel().expansion().isEmpty()) {
      throw new BeltramiException(
          "A fit to all rows needs a kernel with finitely many features, and %s is not one. Give it a number of levels with levels(…), or use fitGroups(…)."
              .formatted(prior.kernel()));
    } else if (!prior.likelihood().equals(Likelihood.gaussian())) {
      throw new BeltramiException(
          "A fit to all rows needs a Gaussian likelihood, and this one is %s. Use fitGroups(…), or fit on one machine."
              .formatted(prior.likelihood()));
    }
  }

  /** The last level of the tree. */
  private List<Branch> reduce(Dataset<Row> inputs) {
    try {
      JavaRDD<Branch> level =
          inputs
              .javaRDD()
              .mapPartitionsWithIndex(
                  (place, rows) -> List.of(leaf(place, rows)).iterator(), false);
      while (level.getNumPartitions() > BRANCHES) {
        level =
            level
                .groupBy(
                    branch -> branch.place / BRANCHES,
                    (level.getNumPartitions() - 1) / BRANCHES + 1)
                .map(
                    children ->
                        TaskCores.compute(
                            notices::add,
                            () -> new Branch(children._1(), Total.of(children._2()))));
      }
      return level.collect();
    } catch (Exception failure) {
      // Spark throws a checked exception without declaring it, around ours.
      for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
        if (cause instanceof BeltramiException ours) {
          throw new BeltramiException(String.valueOf(ours.getMessage()), failure);
        }
      }
      throw failure;
    } finally {
      prior.bytes().unpersist();
    }
  }

  private Branch leaf(int place, Iterator<Row> rows) {
    return TaskCores.compute(
        notices::add,
        () -> {
          Total total = new Total();
          while (rows.hasNext()) {
            RowBatch batch = new RowBatch(format, BATCH);
            while (batch.size() < BATCH && rows.hasNext()) {
              batch.add(rows.next());
            }
            Gp model = prior.get();
            total.add(
                batch.size() == 0 ? null : model.summarize(batch.observations(model.kernel())),
                batch.skipped(),
                batch.columnsWithGaps());
          }
          return new Branch(place, total);
        });
  }
}
