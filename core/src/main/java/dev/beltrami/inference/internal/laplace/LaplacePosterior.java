package dev.beltrami.inference.internal.laplace;

import dev.beltrami.Seeds;
import dev.beltrami.geometry.Features;
import dev.beltrami.inference.internal.model.Coefficients;
import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.Jitter;
import dev.beltrami.inference.internal.model.Marginals;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.inference.internal.model.Solution;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SparseCholesky;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The normal distribution of x and β about their mode, with the curvature there as its precision
 * (Rasmussen and Williams, 2006, §3.4). An observation whose log likelihood is convex at the mode,
 * as an outlier's is under heavy tails, adds next to nothing to that precision. Thread-safe.
 */
public final class LaplacePosterior {
  final RowLikelihood likelihood;
  final JointFactor factor;
  final ModeSearch.State mode;
  private final LatentSystem system;
  private final boolean converged;
  private double @Nullable [] selectedInverse;

  LaplacePosterior(
      RowLikelihood likelihood, JointFactor factor, ModeSearch.State mode, boolean converged) {
    this.likelihood = likelihood;
    this.factor = factor;
    this.mode = mode;
    this.converged = converged;
    system = factor.system;
  }

  /** As {@link Solution#logEvidence}. */
  public double logEvidence() {
    return mode.logDensity
        + (factor.prior.logDeterminant()
                - factor.logDeterminant()
                + system.design.numCols * Math.log(2 * Math.PI))
            / 2;
  }

  /** What the derivatives of the evidence are made from. This takes the selected inverse. */
  public LaplaceGradient gradient() {
    return new LaplaceGradient(this);
  }

  /** The mode of x, as a column. */
  public DMatrixRMaj mode() {
    return system.latent(mode.joint);
  }

  /** The weight W of each observation. It must not be changed. */
  public double[] weights() {
    return factor.weights;
  }

  /** How far the mode of x falls as each coefficient of the trend rises, a column for each. */
  public DMatrixRMaj absorbed() {
    return factor.absorbed;
  }

  /** The factor of P = Q + AᵀWA, the precision of x given β, for solves. */
  public SparseCholesky.Root root() {
    return factor.root;
  }

  /** The entries of P⁻¹ in the order of the pattern. They are kept, and must not be changed. */
  public synchronized double[] selectedInverse() {
    if (selectedInverse == null) {
      selectedInverse = factor.root.selectedInverse();
    }
    return selectedInverse;
  }

  /** A draw of x, given β at its mean, for each seed. It takes the seeds' stream 3. */
  public DMatrixRMaj draws(long[] seeds) {
    DMatrixRMaj draws = factor.root.draw(Seeds.normalColumns(system.size(), seeds, 3));
    Arrays.setAll(draws.data, entry -> draws.data[entry] + mode.joint[entry / seeds.length]);
    return draws;
  }

  /**
   * As {@link Solution#coefficients}.
   *
   * @param functions the fields whose latent variables are the columns of a matrix
   */
  public Coefficients coefficients(Function<DMatrixRMaj, Features> functions) {
    return new Coefficients(
        Arrays.copyOfRange(mode.joint, system.size(), mode.joint.length),
        system.problem.centre(likelihood.model) - likelihood.model.mean(),
        factor.trendFactor,
        functions.apply(factor.absorbed));
  }

  /** The variance of A x + H β at each observation. */
  double[] variances() {
    return Columns.plus(
        system.observations.quadraticForms(system.pattern, selectedInverse()),
        1,
        Columns.squares(
            Dense.algebra()
                .solve(factor.trendFactor, false, Matrices.transpose(factor.unabsorbed))));
  }

  /** As {@link Solution#leaveOneOut}: each observation's own normal factor is divided out. */
  public Marginals leaveOneOut() {
    double[] variances = variances();
    double[] priorMeans = likelihood.priorMeans();
    Marginals marginals = new Marginals(variances.length);
    for (int row = 0; row < variances.length; row++) {
      double widened = variances[row] / Math.max(1e-14, 1 - factor.weights[row] * variances[row]);
      marginals.variances[row] = widened;
      marginals.means[row] = priorMeans[row] + mode.field[row] - widened * mode.terms.scores[row];
    }
    return marginals;
  }

  /** As {@link Solution#jitter}: no noise variance is taken below {@link Problem#leastNoise}. */
  public Optional<Jitter> jitter() {
    Hyperparameters model = likelihood.model;
    double least = system.problem.leastNoise();
    double[] noise = system.problem.data().noise(model.noise());
    return IntStream.range(0, model.likelihood().hasNoise() ? noise.length : 0)
        .filter(row -> noise[row] < least)
        .mapToDouble(row -> likelihood.isGaussian() ? Math.abs(least * mode.terms.scores[row]) : 0)
        .max()
        .stream()
        .mapToObj(misfit -> Jitter.ofNoise(least, misfit))
        .findFirst();
  }

  /**
   * About how far rounding has moved the log determinant of P, and at most any variance, as a
   * fraction of itself. For the computed root R and random signs z, it is zᵀ(R⁻¹PR⁻ᵀ − I)z.
   */
  public double roundingError() {
    DMatrixRMaj signs = Seeds.normalColumns(system.size(), new long[] {0}, 0);
    Arrays.setAll(signs.data, entry -> Math.copySign(1, signs.data[entry]));
    DMatrixRMaj draw = factor.root.draw(signs);
    return Math.abs(
        JointFactor.energy(factor.prior, factor.weights, draw, system.observations.multiply(draw))
                .get(0)
            - system.size());
  }

  /** Whether the search reached the mode. */
  public boolean converged() {
    return converged;
  }

  /** The field at the observations, from which a search at nearby parameters can start. */
  public double[] warmStart() {
    return likelihood.isGaussian()
        ? new double[0]
        : Columns.plus(mode.field, 1, likelihood.priorMeans());
  }
}
