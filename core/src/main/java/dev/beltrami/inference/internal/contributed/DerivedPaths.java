package dev.beltrami.inference.internal.contributed;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.Numbers;
import dev.beltrami.Seeds;
import dev.beltrami.Work;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.FactoredGram;
import dev.beltrami.inference.internal.model.PriorPaths;
import dev.beltrami.inference.internal.model.Stacks;
import dev.beltrami.inference.spi.InferenceProblem;
import dev.beltrami.inference.spi.LatentPosterior;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.DenseAlgebra;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SymmetricEigen;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Sample paths for a method that draws none itself. Each is a path of the prior plus a correction,
 * by Matheron's rule (Wilson et al., 2020).
 */
final class DerivedPaths {
  /** Above so many rows, conditioning once for each path is preferred to a dense eigenproblem. */
  private static final int MOST_DENSE_ROWS = 3000;

  /** A notice is posted if the paths' variance differs from the method's by this fraction. */
  private static final double LARGE_MISMATCH = 0.2;

  private final ContributedField field;
  private final InferenceProblem problem;
  private final long[] seeds;
  private final Features prior;

  DerivedPaths(ContributedField field, long[] seeds, OptionalInt features) {
    this.field = field;
    this.seeds = seeds;
    problem = field.problem();
    prior = PriorPaths.of(problem.kernel(), seeds, features).functions().get();
  }

  Features functions() {
    List<Probe> probes = problem.probes();
    boolean isMixed = probes.stream().map(Probe::operator).distinct().count() > 1;
    Features correction;
    if (problem.likelihood().equals(Likelihood.gaussian())
        && (isMixed || problem.values().length > MOST_DENSE_ROWS)) {
      correction = byConditioning();
    } else if (isMixed) {
      throw new BeltramiException(
          "The inference method \"%s\" can draw samples from a mixture of values and gradients only if their noise is Gaussian. Choose another method."
              .formatted(field.method()));
    } else {
      correction =
          byInterpolating(
              probes
                  .get(0)
                  .at(probes.stream().map(Probe::points).reduce(Points::concat).orElseThrow()));
    }
    return Features.sum(seeds.length, List.of(prior, correction));
  }

  /** The prior paths at the observed rows, with noise of these variances. */
  private DMatrixRMaj observed(double[] noise) {
    DMatrixRMaj rows = PriorPaths.noise(noise, seeds);
    CommonOps_DDRM.addEquals(rows, Stacks.of(problem.probes(), seeds.length, prior::at));
    return rows;
  }

  /** The posterior mean given what each noisy prior path misses of the data. */
  private Features byConditioning() {
    DMatrixRMaj observed = observed(problem.noise());
    Function<double[], LatentPosterior> given = field.method().published().forPriorMeans(problem);
    List<Features> corrections = new ArrayList<>();
    for (int path = 0; path < seeds.length; path++) {
      Work.checkInterrupt();
      LatentPosterior posterior =
          given.apply(Columns.plus(problem.priorMean(), 1, Matrices.columnOf(observed, path)));
      corrections.add(new ContributedField(field.method(), problem, posterior).meanFunction());
    }
    return Features.concat(corrections);
  }

  /**
   * The posterior mean, plus the kernel's interpolant of what each prior path misses of a centred
   * draw at the observed points. The draw is made in whitened coordinates, where rounding in the
   * posterior covariance does least harm.
   */
  private Features byInterpolating(Probe sites) {
    DenseAlgebra algebra = Dense.algebra();
    int rows = sites.rows();
    FactoredGram gram =
        new FactoredGram(
            problem.kernel(), List.of(sites), new double[rows], FactoredGram.LEAST_JITTER);
    DMatrixRMaj covariance = field.covariance(sites);
    IntStream.range(0, rows).forEach(row -> covariance.add(row, row, gram.noise[row]));
    DMatrixRMaj half = Matrices.transpose(algebra.solve(gram.lower, false, covariance));
    DMatrixRMaj remaining = Matrices.symmetrize(algebra.solve(gram.lower, false, half));
    compareVariances(gram, remaining);
    SymmetricEigen whitened = algebra.eigen(remaining);
    // The symmetric square root does not depend on the eigenvectors' signs.
    DMatrixRMaj draws =
        algebra.multiply(whitened.vectors(), true, Seeds.normalColumns(rows, seeds, 3), false);
    CommonOps_DDRM.multRows(
        Arrays.stream(whitened.values()).map(value -> Math.sqrt(Math.max(0, value))).toArray(),
        draws);
    DMatrixRMaj missed = algebra.multiply(whitened.vectors(), draws);
    CommonOps_DDRM.subtractEquals(missed, algebra.solve(gram.lower, false, observed(gram.noise)));
    return Features.sum(
        seeds.length,
        List.of(field.meanFunction().select(new int[seeds.length]), gram.interpolants(missed)));
  }

  /**
   * A spot check, at random points, that the method learned about the field only at the data.
   *
   * @param remaining the posterior covariance of the whitened field at the observed points
   */
  private void compareVariances(FactoredGram gram, DMatrixRMaj remaining) {
    Probe probe = gram.kernel.probe(gram.kernel.manifold().randomPoints(32, 0));
    DMatrixRMaj weights = gram.whiten(probe);
    DMatrixRMaj restored =
        Dense.algebra()
            .multiply(weights, true, Dense.algebra().multiply(remaining, weights), false);
    double[] explained = Columns.squares(weights);
    double[] before = gram.kernel.diagonal(probe);
    double[] stated = field.variance(probe);
    for (int row = 0; row < stated.length; row++) {
      double drawn = before[row] - explained[row] + restored.get(row, row);
      if (Math.abs(drawn - stated[row]) > LARGE_MISMATCH * stated[row] + 1e-4 * before[row]) {
        Notices.post(
            "The samples do not match the posterior away from the data: at one point their variance is %s, and the posterior's is %s. The inference method \"%s\" should implement paths. Use another method for samples."
                .formatted(Numbers.brief(drawn), Numbers.brief(stated[row]), field.method()));
        return;
      }
    }
  }
}
