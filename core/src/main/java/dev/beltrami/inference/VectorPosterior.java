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
 * A Gaussian vector field given data: a {@link Posterior} whose values are tangent vectors. Its
 * three parts sum to it. Immutable and thread-safe; {@code toString} summarises model and fit.
 */
public final class VectorPosterior extends VectorEstimate {
  VectorPosterior(Posterior posterior) {
    super(posterior, Probe.Operator.VECTOR);
  }

  /** The part that is a gradient. It has all the divergence. */
  public VectorEstimate curlFree() {
    return new VectorEstimate(posterior, Probe.Operator.CURL_FREE);
  }

  /** The part without divergence that is not harmonic. It has all the vorticity. */
  public VectorEstimate divergenceFree() {
    return new VectorEstimate(posterior, Probe.Operator.DIVERGENCE_FREE);
  }

  /** The part with neither divergence nor vorticity. On a sphere it is zero. */
  public VectorEstimate harmonic() {
    return new VectorEstimate(posterior, Probe.Operator.HARMONIC);
  }

  /** Positive where the field spreads out. */
  public ScalarEstimate divergence() {
    return new DerivativeEstimate(posterior, Probe.Operator.DIVERGENCE);
  }

  /** On a surface. Positive where the field turns from the first frame vector to the second. */
  public ScalarEstimate vorticity() {
    return new DerivativeEstimate(posterior, Probe.Operator.VORTICITY);
  }

  /** A sample field that can be evaluated anywhere, later. The first of {@link #samples}. */
  public VectorSample sample(long seed) {
    return samples(1, seed).get(0);
  }

  /** Independent sample fields, which are evaluated faster together than one by one. */
  public VectorSamples samples(int count, long seed) {
    return new VectorSamples(posterior.paths(count, seed));
  }

  /** Scores predictions of vectors that were held out, each vector as one observation. */
  public Scores score(Points z, double[][] vectors) {
    return score(Observations.vectors(z, vectors));
  }

  /** The same for observations that may have a noise of their own. */
  public Scores score(Observations heldOut) {
    return posterior.score(heldOut);
  }

  /** Scores the prediction of each observed vector from all the others. */
  public Scores leaveOneOut() {
    return posterior.leaveOneOut();
  }

  /** The posterior given these observations too, at the same parameters. */
  public VectorPosterior update(Points x, double[][] vectors) {
    return update(Observations.vectors(x, vectors));
  }

  /** The same for observations that may have a noise of their own. */
  public VectorPosterior update(Observations more) {
    return posterior.update(more).vectors();
  }

  /** The kernel, with its fitted parameters. */
  public Kernel kernel() {
    return posterior.kernel();
  }

  /** The noise variance of each component, without any jitter. */
  public double noise() {
    return posterior.noise();
  }

  /** A parameter of the kernel, or {@code "noise"}. */
  public double parameter(String name) {
    return posterior.parameter(name);
  }

  /** The log marginal likelihood; with inducing points, a lower bound on it. */
  public double logEvidence() {
    return posterior.logEvidence();
  }

  /** The derivative of {@link #logEvidence} in the logarithm of a parameter. */
  public double logEvidenceSlope(String parameter) {
    return posterior.logEvidenceSlope(parameter);
  }

  /** How the fit went. Absent if nothing was fitted. */
  public Optional<FitReport> fitReport() {
    return posterior.fitReport();
  }

  /** What jitter was added, if any. */
  public Optional<String> jitter() {
    return posterior.jitter();
  }

  /** Where the field was observed. None if only sufficient statistics were kept. */
  public Points observedPoints() {
    return posterior.observedPoints();
  }

  /** The frame components at each of the {@link #observedPoints}. */
  public double[][] observedVectors() {
    return Vectors.byPoint(posterior.observedValues(), observedPoints());
  }

  /** The inducing points, where the fit left them. */
  public Points inducingPoints() {
    return posterior.inducingPoints();
  }

  /**
   * Writes this posterior to a file, with its manifold and its data. It is written in one step, and
   * replaces any file of that name.
   *
   * @throws BeltramiException with the remedy, before anything is written, if a part cannot be
   *     saved, such as a function of the user's
   */
  public void save(Path file) {
    SavedFiles.save(posterior, file);
  }

  /** As {@link #save(Path)}, given the file's name. A leading {@code ~} is your home folder. */
  public void save(String file) {
    save(InputFiles.path(file));
  }

  /**
   * Reads a posterior of a vector field that was {@linkplain #save saved}.
   *
   * @throws BeltramiException that says whether the file is cut short, damaged, newer, oversized,
   *     in need of an absent plugin, or of something else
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
