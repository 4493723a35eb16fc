package dev.beltrami.inference.internal.variational;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.internal.likelihood.Conditional;
import dev.beltrami.inference.internal.likelihood.Expectation;
import dev.beltrami.inference.internal.model.Block;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.ObservedData;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Under a flat prior, a trend that can explain some observations perfectly has no posterior: a
 * category whose counts are all zero, or a covariate that separates the labels. That is so exactly
 * if the trend alone, as a generalised linear model, has no maximum of its likelihood.
 */
public final class Separation {
  private static final int MOST_STEPS = 200;

  /** Newton's method stops where the trend's variance at a separated row is far above this. */
  private static final double UNBOUNDED = 1e6;

  private final Problem problem;
  private final Block block;
  private final DMatrixRMaj design;
  private final IntFunction<Conditional> laws;

  private Separation(Problem problem) {
    this.problem = problem;
    ObservedData data = problem.data();
    block =
        new Block(
            Probe.values(data.points()),
            data.values(),
            null,
            data.byRow(own -> row -> own.mean(row, 0)));
    design = problem.design().at(block.probe);
    laws = block.laws(problem.given().with(problem.likelihood().startedFrom(block.values)), 0);
  }

  /** Fails, and names the coefficients, if the data do not bound them. */
  public static void requireNone(Problem problem) {
    if (problem.design().size() > 0 && !problem.likelihood().sharesUnit() && !problem.isPart()) {
      new Separation(problem).check();
    }
  }

  private List<Expectation> terms(double[] coefficients) {
    double[] trend = CommonOps_DDRM.mult(design, Matrices.column(coefficients), null).data;
    return IntStream.range(0, trend.length)
        .mapToObj(
            row ->
                laws.apply(row)
                    .expectation(
                        block.values[row], trend[row] + block.mean(row, problem.scale().mean()), 0))
        .toList();
  }

  private static double logLikelihood(List<Expectation> terms) {
    return terms.stream().mapToDouble(Expectation::value).sum();
  }

  private void check() {
    double[] coefficients = new double[design.numCols];
    List<Expectation> terms = terms(coefficients);
    for (int iteration = 0; iteration < MOST_STEPS; iteration++) {
      Work.checkInterrupt();
      DMatrixRMaj weighted =
          Columns.weighted(
              terms.stream()
                  .mapToDouble(term -> Math.sqrt(2 * Math.abs(term.inVariance())))
                  .toArray(),
              design);
      Optional<DMatrixRMaj> covariance =
          Dense.algebra().cholesky(Dense.algebra().gram(weighted)).map(Dense.algebra()::inverse);
      if (covariance.isEmpty()) {
        return;
      }
      DMatrixRMaj gradient =
          CommonOps_DDRM.multTransA(
              design,
              Matrices.column(terms.stream().mapToDouble(Expectation::inMean).toArray()),
              null);
      double[] step = CommonOps_DDRM.mult(covariance.get(), gradient, null).data;
      if (Matrices.dot(step, gradient.data) < 1e-7) {
        requireBounded(covariance.get(), step);
        return;
      }
      double before = logLikelihood(terms);
      double length = 2;
      do {
        length /= 2;
        terms = terms(Columns.plus(coefficients, length, step));
      } while (!(logLikelihood(terms) >= before) && length > 1e-20);
      if (!(logLikelihood(terms) > before)) {
        return;
      }
      coefficients = Columns.plus(coefficients, length, step);
    }
  }

  /** At a maximum the step is nothing. Towards a supremum it stays long while it gains nothing. */
  private void requireBounded(DMatrixRMaj covariance, double[] step) {
    double[] change = CommonOps_DDRM.mult(design, Matrices.column(step), null).data;
    if (Arrays.stream(change).anyMatch(size -> Math.abs(size) > 0.5)) {
      throw new BeltramiException(
          "The data do not bound the trend's coefficient of %s: the trend can explain some observations perfectly, as when a category has only zeros or a covariate separates the labels. Merge such categories, or leave the column out."
              .formatted(
                  IntStream.range(0, step.length)
                      .filter(term -> covariance.get(term, term) > UNBOUNDED / step.length)
                      .mapToObj(term -> '"' + problem.design().names().get(term) + '"')
                      .collect(Collectors.joining(", "))));
    }
  }
}
