package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.InputFiles;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Vectors;
import dev.beltrami.saving.SavedFiles;
import java.nio.file.Path;
import java.util.Optional;

/**
 * A Gaussian vector field given data, such as a wind on the globe. Print it for a summary of the
 * model and its fit. It is immutable and thread-safe.
 *
 * <pre>{@code
 * VectorPosterior wind = Gp.prior(vectorKernel).fit(x, eastAndNorth);
 * double[][] mean = wind.mean(z);
 * double[] vorticity = wind.vorticity().mean(z);
 * }</pre>
 *
 * <p>By the Hodge decomposition, the field is the sum of its {@link #curlFree}, {@link
 * #divergenceFree} and {@link #harmonic} parts. Evaluating a part or a derivative that the kernel
 * does not have throws a {@link BeltramiException}.
 */
public final class VectorPosterior extends VectorEstimate {
  VectorPosterior(Posterior posterior) {
    super(posterior, Probe.Operator.VECTOR);
  }

  /** The posterior of the part that is the gradient of a potential. It has all the divergence. */
  public VectorEstimate curlFree() {
    return new VectorEstimate(posterior, Probe.Operator.CURL_FREE);
  }

  /**
   * The posterior of the part that has all the vorticity, and no divergence. It does not include
   * the harmonic part.
   */
  public VectorEstimate divergenceFree() {
    return new VectorEstimate(posterior, Probe.Operator.DIVERGENCE_FREE);
  }

  /** The posterior of the part with neither divergence nor vorticity. On a sphere it is zero. */
  public VectorEstimate harmonic() {
    return new VectorEstimate(posterior, Probe.Operator.HARMONIC);
  }

  /**
   * The posterior of the divergence, in the vectors' unit for each unit of distance. It is positive
   * where the field spreads out.
   */
  public ScalarEstimate divergence() {
    return new DerivativeEstimate(posterior, Probe.Operator.DIVERGENCE);
  }

  /**
   * The posterior of the vorticity on a surface, in the vectors' unit for each unit of distance. It
   * is positive where the field turns from the first frame vector towards the second, which on the
   * globe is anticlockwise.
   */
  public ScalarEstimate vorticity() {
    return new DerivativeEstimate(posterior, Probe.Operator.VORTICITY);
  }

  /**
   * Draws a random vector field, which you can evaluate at any points.
   *
   * @param seed the same seed gives the same field
   */
  public VectorSample sample(long seed) {
    return samples(1, seed).get(0);
  }

  /**
   * Draws several independent vector fields. They are faster to evaluate together than one by one.
   * The first is {@link #sample}'s.
   *
   * @throws BeltramiException unless the count is positive
   */
  public VectorSamples samples(int count, long seed) {
    return new VectorSamples(posterior.paths(count, seed));
  }

  /**
   * Scores the predictions of vectors that the model has not seen. Each vector counts as one
   * observation.
   *
   * @param vectors a row for each point, as {@link Observations#vectors} takes them
   */
  public Scores score(Points z, double[][] vectors) {
    return score(Observations.vectors(z, vectors));
  }

  /** As {@link #score(Points, double[][])}, for observations that may have known noise. */
  public Scores score(Observations heldOut) {
    return posterior.score(heldOut);
  }

  /**
   * Scores the prediction of each observed vector from all the others, without fitting the
   * parameters again.
   *
   * @throws BeltramiException if the posterior keeps only sufficient statistics
   */
  public Scores leaveOneOut() {
    return posterior.leaveOneOut();
  }

  /**
   * Adds observations, and keeps the parameters as they are.
   *
   * @param vectors a row for each point, as {@link Observations#vectors} takes them
   * @return the posterior given both the old and the new data
   */
  public VectorPosterior update(Points x, double[][] vectors) {
    return update(Observations.vectors(x, vectors));
  }

  /** As {@link #update(Points, double[][])}, for observations that may have known noise. */
  public VectorPosterior update(Observations more) {
    return posterior.update(more).vectors();
  }

  /** The kernel, with its fitted parameters. */
  public Kernel kernel() {
    return posterior.kernel();
  }

  /**
   * The noise variance of each component, in the square of the vectors' unit. It does not include
   * any {@link #jitter}.
   */
  public double noise() {
    return posterior.noise();
  }

  /**
   * The value of a parameter of the kernel, or of {@code "noise"}, in its own unit.
   *
   * @throws BeltramiException if there is none of this name. The message lists the names
   */
  public double parameter(String name) {
    return posterior.parameter(name);
  }

  /** The log marginal likelihood, as in {@link Posterior#logEvidence}. */
  public double logEvidence() {
    return posterior.logEvidence();
  }

  /**
   * The derivative of {@link #logEvidence} with respect to the logarithm of a parameter.
   *
   * @throws BeltramiException if there is no parameter of this name
   */
  public double logEvidenceSlope(String parameter) {
    return posterior.logEvidenceSlope(parameter);
  }

  /**
   * Says whether the fit converged, and what it learned. It is empty for a posterior from {@code
   * condition} or {@code update}.
   */
  public Optional<FitReport> fitReport() {
    return posterior.fitReport();
  }

  /**
   * A sentence that says how much variance was added for numerical stability, or empty if none was.
   */
  public Optional<String> jitter() {
    return posterior.jitter();
  }

  /**
   * The points at which the field was observed. There are none if the posterior keeps only
   * sufficient statistics.
   */
  public Points observedPoints() {
    return posterior.observedPoints();
  }

  /**
   * The observed vectors as frame components, with a row for each of the {@link #observedPoints}.
   */
  public double[][] observedVectors() {
    return Vectors.byPoint(posterior.observedValues(), observedPoints());
  }

  /**
   * The inducing points, at their final positions if the fit moved them.
   *
   * @throws BeltramiException if the inference method has no inducing points
   */
  public Points inducingPoints() {
    return posterior.inducingPoints();
  }

  /**
   * Writes this posterior to a file, with its manifold and its observations. Any file of that name
   * is replaced, but only once the new one is complete.
   *
   * @throws BeltramiException if the model has a part that cannot be saved, such as a mean
   *     function, or if the file cannot be written
   */
  public void save(Path file) {
    SavedFiles.save(posterior, file);
  }

  /** As {@link #save(Path)}, given the file's name. A leading {@code ~} is your home folder. */
  public void save(String file) {
    save(InputFiles.path(file));
  }

  /**
   * Reads the posterior of a vector field that was {@linkplain #save saved}.
   *
   * @throws BeltramiException if the file holds something else, or {@linkplain SavedFiles#load
   *     cannot be loaded}
   */
  public static VectorPosterior load(Path file) {
    return Posterior.load(file).vectors();
  }

  /** As {@link #load(Path)}, given the file's name. A leading {@code ~} is your home folder. */
  public static VectorPosterior load(String file) {
    return load(InputFiles.path(file));
  }

  @Override
  public String toString() {
    return posterior.toString();
  }
}
