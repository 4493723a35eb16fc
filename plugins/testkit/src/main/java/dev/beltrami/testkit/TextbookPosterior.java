package dev.beltrami.testkit;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Probe;
import java.util.List;
import org.ejml.simple.SimpleMatrix;

/**
 * Gaussian process regression by explicit inverses (Rasmussen and Williams, 2006, §2.2 and §2.7).
 * It shares no code with Beltrami's inference, so that it can judge it.
 */
final class TextbookPosterior {
  private final Kernel kernel;
  private final List<Probe> observed;
  private final SimpleMatrix covariance;
  private final SimpleMatrix inverse;
  private final SimpleMatrix values;

  /** For a prior mean of zero, and a noise variance for each observed number. */
  TextbookPosterior(Kernel kernel, List<Probe> observed, double[] values, double[] noise) {
    this.kernel = kernel;
    this.observed = observed;
    this.values = new SimpleMatrix(values);
    covariance =
        observed.stream()
            .map(this::across)
            .reduce((left, right) -> left.concatColumns(right))
            .orElseThrow()
            .plus(SimpleMatrix.diag(noise));
    inverse = covariance.invert();
  }

  private SimpleMatrix across(Probe probe) {
    return observed.stream()
        .map(own -> SimpleMatrix.wrap(kernel.matrix(own, probe)))
        .reduce((above, below) -> above.concatRows(below))
        .orElseThrow();
  }

  /** Scaled to a unit diagonal on average, so that the determinant stays in range in any unit. */
  private static double logDeterminant(SimpleMatrix matrix) {
    int order = matrix.getNumRows();
    double scale = matrix.trace() / order;
    return order * Math.log(scale) + Math.log(matrix.divide(scale).determinant());
  }

  double logEvidence() {
    return -(values.dot(inverse.mult(values))
            + logDeterminant(covariance)
            + values.getNumRows() * Math.log(2 * Math.PI))
        / 2;
  }

  SimpleMatrix mean(Probe probe) {
    return across(probe).transpose().mult(inverse.mult(values));
  }

  SimpleMatrix covariance(Probe probe) {
    SimpleMatrix across = across(probe);
    return SimpleMatrix.wrap(kernel.matrix(probe, probe))
        .minus(across.transpose().mult(inverse).mult(across));
  }

  /** The error of predicting one observation from the others, in standard deviations. */
  double leftOutResidual(int row) {
    return inverse.mult(values).get(row) / Math.sqrt(inverse.get(row, row));
  }

  /** Universal kriging at a probe, with flat priors on the coefficients of a trend. */
  record Trended(double logEvidence, SimpleMatrix mean, SimpleMatrix covariance) {}

  /** With the trend's columns at the observations, and at the probe. */
  Trended withTrend(SimpleMatrix design, Probe probe, SimpleMatrix newDesign) {
    SimpleMatrix weighted = design.transpose().mult(inverse);
    SimpleMatrix uncertainty = weighted.mult(design).invert();
    SimpleMatrix score = weighted.mult(values);
    SimpleMatrix coefficients = uncertainty.mult(score);
    SimpleMatrix unexplained = newDesign.minus(weighted.mult(across(probe)).transpose());
    double volume = logDeterminant(uncertainty) + design.getNumCols() * Math.log(2 * Math.PI);
    return new Trended(
        logEvidence() + (score.dot(coefficients) + volume) / 2,
        mean(probe).plus(unexplained.mult(coefficients)),
        covariance(probe).plus(unexplained.mult(uncertainty).mult(unexplained.transpose())));
  }
}
