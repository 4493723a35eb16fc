package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.internal.automatic.AutomaticMethod;
import dev.beltrami.inference.internal.contributed.ContributedMethod;
import dev.beltrami.inference.internal.exact.ExactMethod;
import dev.beltrami.inference.internal.method.Method;
import dev.beltrami.inference.internal.precision.PrecisionMethod;
import dev.beltrami.inference.internal.variational.InducingMethod;
import dev.beltrami.inference.internal.vecchia.NeighbourMethod;
import dev.beltrami.inference.internal.weights.WeightSpaceMethod;
import dev.beltrami.inference.spi.InferenceMethod;
import dev.beltrami.plugin.Plugins;
import java.util.Map;

/** The method by which a posterior is computed. Immutable. */
public final class Inference {
  final Method method;

  Inference(Method method) {
    this.method = method;
  }

  /**
   * The default. With Gaussian noise: weight-space if the kernel has fewer features than there are
   * observations; 30 nearest neighbours, with a notice, if it is not finite and there are more than
   * 10,000 observed numbers; and otherwise exact. With another likelihood: sparse, with the
   * observed points as inducing points, or 500 of them if there are more.
   */
  public static Inference automatic() {
    return new Inference(new AutomaticMethod());
  }

  /** Cholesky factorisation of the n × n covariance: n³ time and n² memory. */
  public static Inference exact() {
    return new Inference(new ExactMethod());
  }

  /** The same posterior through a kernel's F features: n F² time and F² memory. */
  public static Inference weightSpace() {
    return new Inference(new WeightSpaceMethod());
  }

  /**
   * Vecchia's approximation, for many observations with fine detail: n m³ time and n m memory. Each
   * observation is conditioned on at least its m nearest predecessors in the max-min order, and
   * each prediction on 3m observations around it, or on more deep in a gap. Likelihoods other than
   * the Gaussian go through Laplace's method. {@link Posterior#approximation()} says how far the
   * result is from exact.
   *
   * @param m the number of neighbouring points. 30 is usual; with as many as there are points,
   *     nothing is approximated
   * @throws BeltramiException unless m is positive
   */
  public static Inference nearestNeighbours(int m) {

    return new Inference(new NeighbourMethod(m, false));
  }

  /**
   * Sparse factorisations of the field's precision on a mesh or a graph (Lindgren, Rue and
   * Lindström, 2011), whose cost hardly depends on the number of observations. The kernel must be a
   * Matérn kernel with {@code allLevels()} and ν + d/2 below 6, or a sum of such kernels.
   *
   * <p>It is exact if ν + d/2 is whole, the noise Gaussian and the mass matrix diagonal. Any other
   * ν takes a rational approximation, which is slower, and any other likelihood Laplace's. A mass
   * matrix that is not diagonal is lumped, with a notice.
   */
  public static Inference precision() {
    return new Inference(new PrecisionMethod());
  }

  /**
   * The variational bound with the best distribution at the inducing points, over all the data at
   * once. With Gaussian noise this is the collapsed bound of Titsias (2009).
   */
  public static Inference sparse(Points inducing) {
    return sparse(Probe.values(inducing));
  }

  /** Like {@link #sparse(Points)}, with any measurements as inducing variables. */
  public static Inference sparse(Probe inducing) {
    return new Inference(InducingMethod.sparse(inducing));
  }

  /**
   * Stochastic variational inference (Hensman, Fusi and Lawrence, 2013), on mini-batches: natural
   * gradients for the inducing distribution, and Adam for the parameters and the inducing points,
   * which move if the manifold has frames.
   */
  public static Inference variational(Points inducing) {
    return variational(Probe.values(inducing));
  }

  /** Like {@link #variational(Points)}, with any measurements as inducing variables. */
  public static Inference variational(Probe inducing) {
    return new Inference(InducingMethod.stochastic(inducing));
  }

  /**
   * The method that an installed plugin contributes under a name, with its default settings.
   *
   * @throws BeltramiException if there is none, with a list of those that are installed
   */
  public static Inference named(String name) {
    return named(name, Map.of());
  }

  /**
   * The method of this name, with arguments, as in {@code named("nearest-neighbours",
   * Map.of("neighbours", 20))}.
   *
   * @throws BeltramiException if there is no such method, or if an argument is unknown, missing or
   *     of the wrong kind
   */
  public static Inference named(String name, Map<String, ?> arguments) {
    return Plugins.installed().inferenceMethods().get(name).create(arguments);
  }

  /** A method of your own, in the form that {@link Gp#inference} takes. It needs no plugin. */
  public static Inference of(InferenceMethod method) {
    return new Inference(ContributedMethod.of(method));
  }

  /** This method as an {@link InferenceMethod}, to which a method of your own can pass its work. */
  public InferenceMethod method() {
    return method.published();
  }

  /** Sets whether a fit moves the inducing points along the manifold, by Adam. */
  public Inference moveInducingPoints(boolean move) {
    return new Inference(method.withTraining(plan -> plan.withMoving(move)));
  }

  /** Sets the number of points in a mini-batch, 256 by default. */
  public Inference batchSize(int points) {

    return new Inference(method.withTraining(plan -> plan.withBatchSize(points)));
  }

  /** Sets the most steps that Adam may take. It stops sooner once the bound has levelled off. */
  public Inference steps(int most) {

    return new Inference(method.withTraining(plan -> plan.withSteps(most)));
  }

  /** Sets Adam's first learning rate, 0.01 by default. */
  public Inference learningRate(double rate) {

    return new Inference(method.withTraining(plan -> plan.withLearningRate(rate)));
  }

  @Override
  public String toString() {
    return method.toString();
  }
}
