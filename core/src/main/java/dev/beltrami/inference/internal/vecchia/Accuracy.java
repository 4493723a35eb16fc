package dev.beltrami.inference.internal.vecchia;

import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.Approximation;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.ObservedData;
import dev.beltrami.inference.internal.neighbours.Group;
import dev.beltrami.inference.internal.neighbours.Surroundings;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** Measures the approximation against the same one with more neighbours, on a sample. */
final class Accuracy {
  private static final int MORE = 3;

  private Accuracy() {}

  /** Fewer points are compared where each takes a large matrix. */
  private static int sampleSize(Layout layout) {
    double rows = (double) layout.neighbours * layout.sites.rows() / layout.sites.size();
    return (int) Math.max(12, Math.min(100, 3000 / rows));
  }

  private static int more(Layout layout) {
    return (int) Math.min(layout.sites.size(), (long) MORE * layout.neighbours);
  }

  /** With each sampled site predicted from the others. */
  static Approximation atData(Kriging kriging, NeighbourField field) {
    Probe most = Collections.max(kriging.layout.sites.probes, Comparator.comparingInt(Probe::rows));
    return compare(most, kriging, field, evidenceLoss(kriging), true);
  }

  /** With {@code elsewhere}, no point is predicted from a site that it coincides with. */
  static Approximation compare(
      Probe all, Kriging kriging, NeighbourField field, double evidenceLoss, boolean elsewhere) {
    Layout layout = kriging.layout;
    if (Surroundings.takesAll(layout.order, layout.neighbours)) {
      return new Approximation(evidenceLoss, 0, 0);
    }
    Probe probe =
        all.at(all.points().select(ObservedData.evenly(all.points().size(), sampleSize(layout))));
    NeighbourField coarse = field.with(kriging.with(layout.neighbours, elsewhere));
    NeighbourField fine = field.with(kriging.with(more(layout), elsewhere));
    double[] variances = coarse.variance(probe);
    double[] fineVariances = fine.variance(probe);
    double[] shifts = Columns.plus(coarse.mean(probe), -1, fine.mean(probe));
    int[] uncertain =
        IntStream.range(0, shifts.length)
            .filter(row -> variances[row] > 0 && fineVariances[row] > 0)
            .toArray();
    return new Approximation(
        evidenceLoss,
        Math.sqrt(average(uncertain, row -> shifts[row] * shifts[row] / variances[row])),
        Math.max(0, average(uncertain, row -> Math.sqrt(variances[row] / fineVariances[row]) - 1)));
  }

  private static double average(int[] rows, IntToDoubleFunction number) {
    return Arrays.stream(rows).mapToDouble(number).average().orElse(0);
  }

  /**
   * The Kullback–Leibler divergence between the two approximations is half the sum, over the rows,
   * of the logarithms of their conditional variances' ratio.
   */
  private static double evidenceLoss(Kriging kriging) {
    Layout layout = kriging.layout;
    if (layout.isComplete()) {
      return 0;
    }
    List<Group> groups =
        Arrays.stream(ObservedData.evenly(layout.groups().size() - 1, sampleSize(layout)))
            .mapToObj(index -> layout.groups().get(index + 1))
            .toList();
    double loss =
        Layout.inRuns(groups, run -> run.stream().mapToDouble(group -> loss(kriging, group)).sum())
            .stream()
            .mapToDouble(sum -> sum)
            .sum();

    int approximated = layout.sites.size() - layout.groups().get(0).members.length;
    return Math.max(0, loss / Layout.members(groups) * approximated);
  }

  private static double loss(Kriging kriging, Group group) {
    Layout layout = kriging.layout;
    GroupFactor factor = new GroupFactor(layout.sites, kriging.kernel, kriging.noise);
    try {
      return logDeviations(factor, group)
          - logDeviations(factor, group.widened(layout.order, more(layout)));
    } catch (GroupFactor.SingularGroup singular) {
      throw JitterFloor.singular(kriging.kernel);
    }
  }

  private static double logDeviations(GroupFactor factor, Group group) {
    factor.factor(group, new DMatrixRMaj(0, 0));
    return Arrays.stream(factor.members)
        .mapToDouble(row -> Math.log(factor.cholesky.pivot(row)))
        .sum();
  }
}
