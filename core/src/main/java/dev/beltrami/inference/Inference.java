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

/**
 * The method by which a posterior is computed. Pass one to {@link Gp#inference}, or let {@link
 * #automatic} choose. It is immutable, so each setter returns a new one.
 *
 * <pre>{@code
 * Gp.prior(kernel).inference(Inference.nearestNeighbours(30)).fit(x, y);
 * Gp.prior(kernel).inference(Inference.variational(inducing).batchSize(500)).fit(x, y);
 * }</pre>
 *
 * <p>In the costs below, n is the number of observed values. Each component of a vector or a
 * gradient counts as one.
 */
public final class Inference {
  final Method method;

  Inference(Method method) {
    this.method = method;
  }

  /**
   * Chooses a method from the model and the data. This is the default. It takes the first of these
   * that applies:
   *
   * <ol>
   *   <li>{@link #precision}, if the kernel has {@code allLevels()} and the observations are many.
   *   <li>{@link #sparse}, if the likelihood is not Gaussian. The inducing points are the observed
   *       points, or 500 of them if there are more.
   *   <li>30 {@link #nearestNeighbours}, with a notice, if n is above 10,000 and the kernel does
   *       not have finitely many features.
   *   <li>{@link #weightSpace}, if the kernel has fewer than n features, unless a known noise is
   *       nearly zero and n is at most 5000.
   *   <li>{@link #exact}.
   * </ol>
   */
  public static Inference automatic() {
    return new Inference(new AutomaticMethod());
  }

  /**
   * Exact inference, by a Cholesky factorisation of the covariance of the observations. It takes n³
   * time and n² memory, and needs a Gaussian likelihood.
   */
  public static Inference exact() {
    return new Inference(new ExactMethod());
  }

  /**
   * Bayesian linear regression on the F features of a finite kernel, such as one with {@code
   * levels(…)}. It gives the same posterior as {@link #exact} in n F² time and F² memory, and needs
   * a Gaussian likelihood.
   */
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
   * Variational inference with m inducing points, on all the data at once, in n m² time. With
   * Gaussian noise this is the collapsed bound of Titsias (2009). It takes any likelihood, and
   * suits fields that are smooth at the spacing of the inducing points.
   *
   * @param inducing points on the kernel's manifold that cover the data. They stay where they are
   *     unless you call {@link #moveInducingPoints}
   * @throws BeltramiException if there are no points
   */
  public static Inference sparse(Points inducing) {
    return sparse(Probe.values(inducing));
  }

  /** As {@link #sparse(Points)}, with other inducing variables than values, such as gradients. */
  public static Inference sparse(Probe inducing) {
    return new Inference(InducingMethod.sparse(inducing));
  }

  /**
   * Stochastic variational inference on mini-batches (Hensman, Fusi and Lawrence, 2013), with any
   * likelihood. A step takes b m² time, for batches of b points and m inducing points. The
   * distribution at the inducing points is trained by natural gradients, and the parameters by
   * Adam.
   *
   * @param inducing where the inducing points start. A fit moves them if the manifold has tangent
   *     frames
   * @throws BeltramiException if there are no points
   */
  public static Inference variational(Points inducing) {
    return variational(Probe.values(inducing));
  }

  /**
   * As {@link #variational(Points)}, with other inducing variables than values, such as gradients.
   */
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

  /**
   * Sets whether a fit moves the inducing points along the manifold. By default {@link #sparse}
   * does not, and {@link #variational} does where it can.
   *
   * @throws BeltramiException if this method has no inducing points, or if they are to move on a
   *     manifold without tangent frames, such as a graph
   */
  public Inference moveInducingPoints(boolean move) {
    return new Inference(method.withTraining(plan -> plan.withMoving(move)));
  }

  /**
   * Sets the number of observed points in a mini-batch, 256 by default.
   *
   * @throws BeltramiException unless the number is positive and this method is {@link #variational}
   */
  public Inference batchSize(int points) {

    return new Inference(method.withTraining(plan -> plan.withBatchSize(points)));
  }

  /**
   * Sets the greatest number of steps that Adam may take. It stops sooner once the bound has
   * levelled off.
   *
   * @param most by default 5000 for {@link #variational}, and 1000 for {@link #sparse}
   * @throws BeltramiException unless the number is positive and this method has inducing points
   */
  public Inference steps(int most) {

    return new Inference(method.withTraining(plan -> plan.withSteps(most)));
  }

  /**
   * Sets Adam's initial learning rate, 0.01 by default.
   *
   * @throws BeltramiException unless the rate is positive and this method has inducing points
   */
  public Inference learningRate(double rate) {

    return new Inference(method.withTraining(plan -> plan.withLearningRate(rate)));
  }

  @Override
  public String toString() {
    return method.toString();
  }
}
