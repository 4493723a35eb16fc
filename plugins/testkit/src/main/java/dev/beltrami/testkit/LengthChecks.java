package dev.beltrami.testkit;

import dev.beltrami.Numbers;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Checks that {@link Kernel#distances} gives each length the distances that it acts on. */
final class LengthChecks {
  private static final int POINTS = 5;

  private LengthChecks() {}

  static List<Parameter> lengths(Kernel kernel) {
    return kernel.parameters().stream()
        .filter(parameter -> parameter.kind() == Parameter.Kind.LENGTH)
        .toList();
  }

  /** They are symmetric, in the manifold's unit, and do not depend on the length's value. */
  static void checkUnit(Kernel kernel, Parameter length) {
    String name = length.name();
    String what = "distances(\"" + name + "\", x, z)";
    Points x = kernel.manifold().randomPoints(7, 11);
    Points z = x.range(0, 1).concat(kernel.manifold().randomPoints(3, 12));
    DMatrixRMaj own = kernel.distances(name, x, z);
    DMatrixRMaj whole = kernel.manifold().distances(x, z);
    Checks.shape(own, x.size(), z.size(), what);
    String lesson =
        "A fit takes this length's starts and bounds from them. Give the distances of the manifold,"
            + " or of the factor that the length belongs to, and do not divide them by the length.";
    Checks.require(Checks.size(own) > 0, "No entry of " + what + " is positive", lesson);
    double tolerance = 1e-7 * Checks.extent(kernel.manifold());
    for (int entry = 0; entry < own.getNumElements(); entry++) {
      Checks.require(
          own.get(entry) >= 0 && own.get(entry) <= 1.1 * whole.get(entry) + tolerance,
          "An entry of %s is %s, for points that are %s apart"
              .formatted(what, own.get(entry), whole.get(entry)),
          lesson);
    }
    Checks.close(
        kernel.with(name, 0.99 * length.value()).distances(name, x, z),
        own,
        0,
        what + ", after a change of that length,",
        lesson);
  }

  /**
   * On a product, steps along each factor in turn. The distances must see the steps on whose
   * correlation the length acts, and no others. All lengths are first made short, since a length
   * that spans a compact factor changes the correlations along the other factors too.
   */
  static void checkFactors(Kernel given, Factored product) {
    List<Manifold> factors = product.factors();
    double step = factors.stream().mapToDouble(Checks::extent).min().orElseThrow() / 30;
    Kernel kernel = given;
    for (Parameter length : lengths(given)) {
      kernel = kernel.with(length.name(), step);
    }
    if (kernel.droppedVariance() > 0.01) {
      return;
    }
    Points x = kernel.manifold().randomPoints(POINTS, 13);
    List<Points> moved = new ArrayList<>();
    int axis = 0;
    for (Manifold factor : factors) {
      moved.add(Checks.move(x, step, axis));
      axis += factor.dimension();
    }
    for (Parameter length : lengths(kernel)) {
      checkSteps(kernel, length, factors, x, moved);
    }
  }

  private static void checkSteps(
      Kernel kernel, Parameter length, List<Manifold> factors, Points x, List<Points> moved) {
    Kernel shorter = kernel.with(length.name(), 0.9 * length.value());
    double[] effects =
        moved.stream()
            .mapToDouble(z -> Math.abs(correlation(kernel, x, z) - correlation(shorter, x, z)))
            .toArray();
    double most = Arrays.stream(effects).max().orElseThrow();
    for (int factor = 0; most > 1e-6 && factor < effects.length; factor++) {
      double seen =
          median(Matrices.diagonal(kernel.distances(length.name(), x, moved.get(factor))))
              / length.value();
      boolean acts = effects[factor] > most / 2;
      Checks.require(
          acts ? seen > 0.5 : effects[factor] > most / 30 || seen < 1e-3,
          "%s %s along factor %d, %s, but its distances are %s times the steps along that factor"
              .formatted(
                  length.name(),
                  acts ? "acts" : "does not act",
                  factor + 1,
                  factors.get(factor),
                  Numbers.brief(seen)),
          "Override distances(parameter, x, z) to give each length the distances of its own factor,"
              + " or a fit goes wrong where the factors have unlike units.");
    }
  }

  /** The median over points of their correlation with their partners. Vectors take traces. */
  private static double correlation(Kernel kernel, Points x, Points z) {
    double[] correlations = new double[x.size()];
    Arrays.setAll(
        correlations,
        point -> {
          Points one = x.select(point);
          Points other = z.select(point);
          return trace(kernel, one, other)
              / Math.sqrt(trace(kernel, one, one) * trace(kernel, other, other));
        });
    return median(correlations);
  }

  private static double trace(Kernel kernel, Points x, Points z) {
    return CommonOps_DDRM.trace(kernel.matrix(x, z));
  }

  private static double median(double[] values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }
}
