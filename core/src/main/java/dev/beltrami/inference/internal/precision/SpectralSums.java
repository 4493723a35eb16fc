package dev.beltrami.inference.internal.precision;

import dev.beltrami.Work;
import dev.beltrami.covariance.internal.elements.RationalFit;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SparseCholesky;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Sums over all eigenvalues, which normalise a kernel. The function to be summed is matched by
 * terms 1 / (λ + s), whose own sums are traces of sparse inverses. The shifts s lie on a lattice,
 * so that a fit computes each trace once. Thread-safe.
 */
final class SpectralSums {
  /** The step of the lattice, in log s. */
  private static final double GAP = 0.3;

  /** Far above the density's own shift, one in so many shifts is enough. */
  private static final int STRIDE = 3;

  private static final int COSTLY_SIZE = 20_000;

  private final LumpedLaplacian laplacian;
  private final double lowest;
  private final Map<Integer, Double> traces = new ConcurrentHashMap<>();

  SpectralSums(LumpedLaplacian laplacian) {
    this.laplacian = laplacian;
    lowest =
        Arrays.stream(laplacian.elements.floatingComponents()).anyMatch(component -> component >= 0)
            ? 0
            : laplacian.factor(0).map(this::belowFirstEigenvalue).orElse(0.0);
  }

  /** By inverse iteration, where a boundary holds every component. */
  private double belowFirstEigenvalue(SparseCholesky.Root factor) {
    DMatrixRMaj vector = Matrices.column(laplacian.masses.clone());
    double growth = 1;
    for (int step = 0; step < 12; step++) {
      vector = factor.solve(laplacian.weigh(vector));
      growth = CommonOps_DDRM.elementMaxAbs(vector);
      CommonOps_DDRM.scale(1 / growth, vector);
    }
    return 0.8 / growth;
  }

  /**
   * The sum of x^(−α) times a slowly varying function of x = 1 + λ / shift. It is NaN if the shift
   * is lost in rounding.
   */
  double sum(PowerTerm term, DoubleUnaryOperator factor) {
    double shift = term.shift() / laplacian.unit;
    double exponent = term.degree() + term.fraction();
    int[] places = window(term, shift + lowest);
    int[] missing = Arrays.stream(places).filter(place -> !traces.containsKey(place)).toArray();
    Work.forEach(
        missing.length,
        index ->
            traces.put(
                missing[index],
                laplacian
                    .factor(Math.exp(GAP * missing[index]))
                    .map(laplacian::trace)
                    .orElse(Double.NaN)));
    DoubleUnaryOperator density = at -> Math.pow(1 + at / shift, -exponent);
    double peak = density.applyAsDouble(lowest);
    double[] weights =
        new RationalFit(
                Arrays.stream(places).mapToDouble(place -> Math.exp(GAP * place)).toArray(),
                lowest,
                laplacian.highest,
                shift)
            .weights(
                at -> density.applyAsDouble(at) * factor.applyAsDouble(1 + at / shift),
                at -> density.applyAsDouble(at) + peak * (shift + lowest) / (shift + at));
    return Matrices.dot(
        weights,
        Arrays.stream(places).mapToDouble(place -> traces.getOrDefault(place, 0.0)).toArray());
  }

  /** A whole power has one pole, and needs shifts near it. Any other has a cut up to infinity. */
  private int[] window(PowerTerm term, double centre) {
    int middle = (int) Math.round(Math.log(centre) / GAP);
    // Fewer digits of the variance will do where each shift is costly.
    int half = term.degree() + (laplacian.size() > COSTLY_SIZE ? 3 : 7);
    int last = (int) Math.ceil(Math.log(centre + laplacian.highest) / GAP) + 4 * STRIDE;
    return IntStream.rangeClosed(middle - half, term.isWhole() ? middle + half : last)
        .filter(place -> place <= middle + half || place % STRIDE == 0)
        .toArray();
  }
}
