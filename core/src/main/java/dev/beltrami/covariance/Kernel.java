package dev.beltrami.covariance;

import dev.beltrami.BeltramiException;
import dev.beltrami.covariance.internal.composite.ProductKernel;
import dev.beltrami.covariance.internal.composite.SumKernel;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.ejml.data.DMatrixRMaj;

/**
 * A covariance function on a manifold, with named parameters. Pass one to {@code Gp.prior}. Kernels
 * are immutable and thread-safe.
 *
 * <pre>{@code
 * Kernel broad = Matern.on(earth).lengthScale(3000), fine = Matern.on(earth).lengthScale(200);
 * Kernel both = broad.plus(fine).with("2.variance", 0.1);
 * DMatrixRMaj covariance = both.matrix(x, x);
 * }</pre>
 */
public interface Kernel extends Covariance {
  /** The manifold on which the field is defined. */
  Manifold manifold();

  /** Lists the parameters. Their names are distinct, and their order never changes. */
  List<Parameter> parameters();

  /**
   * Returns this kernel with one parameter changed.
   *
   * @param parameter its name, such as {@code "lengthScale"}
   * @param value in the parameter's own unit
   * @throws BeltramiException if there is no such parameter, or if the value is out of its range
   */
  Kernel with(String parameter, double value);

  /**
   * The derivative of this kernel with respect to the logarithm of a parameter. For an angle, it is
   * with respect to the angle itself.
   */
  Covariance slope(String parameter);

  /**
   * The distances that a parameter of the kind {@code LENGTH} is compared with, a row for each
   * point of x. A fit takes that parameter's starts and bounds from them. By default they are the
   * manifold's; a length that belongs to one factor of a product must give that factor's.
   */
  default DMatrixRMaj distances(String parameter, Points x, Points z) {
    return manifold().distances(x, z);
  }

  /**
   * Draws random features Φ, which are functions such that the average of ΦΦᵀ over seeds is this
   * kernel. Samples of the prior are made from them.
   *
   * <p>If {@link #smoothBelow} is positive, they may lack the detail below that distance, or below
   * a larger one when they are few.
   *
   * @param count about how many features to draw
   * @param seed the same seed gives the same features
   */
  Features randomFeatures(int count, long seed);

  /**
   * Gives deterministic features Φ. They are the lowest eigenfunctions, scaled so that ΦΦᵀ
   * approximates this kernel and has its variance.
   *
   * @param count the greatest number of features. Only whole levels are kept, so there may be fewer
   * @throws BeltramiException if the kernel has none, as on a manifold whose spectrum is not
   *     discrete
   */
  default Features features(int count) {
    throw new BeltramiException(
        this + " has no deterministic features. Use randomFeatures(count, seed).");
  }

  /** This kernel as a sum over finitely many features, or empty if it is not one. */
  default Optional<Expansion> expansion() {
    return Optional.empty();
  }

  /** The fraction of the untruncated kernel's variance that truncation leaves out, from 0 to 1. */
  default double droppedVariance() {
    return 0;
  }

  /**
   * How far this kernel may be from the one that its formula defines, where the manifold's heat
   * kernel is only approximated, as on positive definite matrices of 3 × 3 and more. The kernel is
   * still a valid covariance. For the effect of truncation, see {@link #droppedVariance}.
   *
   * @return a bound on the error of any covariance, as a fraction of the variance; 0 if it is exact
   */
  default double approximationError() {
    return 0;
  }

  /**
   * The distance below which samples lack detail, because the kernel is truncated or discretised.
   * It is 0 if there is no such limit.
   */
  default double smoothBelow() {
    return 0;
  }

  /**
   * Paths of the prior, one for each seed, if this kernel has a better way to them than through its
   * features. Each depends on its own seed alone.
   *
   * @param features how many a path is made of, if the user has said
   */
  default Optional<Features> paths(long[] seeds, OptionalInt features) {
    return Optional.empty();
  }

  /** Whether the field has this kind of measurement. For example, a rough field has no gradient. */
  default boolean supports(Probe.Operator operator) {
    return operator == Probe.Operator.VALUE;
  }

  /**
   * Checks that the field can be measured as a probe asks.
   *
   * @throws BeltramiException if the points lie on another manifold, or if this kernel does not
   *     {@linkplain #supports support} the measurement
   */
  default void requireSupport(Probe probe) {
    probe.points().requireOn(manifold());
    if (supports(probe.operator())) {
      return;
    }
    String advice;
    if (probe.operator().isPart() && !isForVectors()) {
      advice =
          "Only vector fields, and flows on the edges of a graph, split into parts. Products of kernels do not.";
    } else if (probe.operator().isForVectors() != isForVectors()) {
      advice =
          isForVectors()
              ? "Its values are vectors: give them as a double[][], and use vectors() on a prior or posterior."
              : "Its values are numbers. Vectors need a kernel of vector fields, which can be made from this one.";
    } else if (probe.operator() == Probe.Operator.VORTICITY && manifold().dimension() != 2) {
      advice = "Vorticity is for surfaces.";
    } else {
      advice = "Use a smoother kernel, or one with a finite number of levels.";
    }
    throw new BeltramiException(
        "A field with the kernel "
            + this
            + " has no "
            + (probe.operator() == Probe.Operator.VALUE ? "scalar value" : probe.operator())
            + ". "
            + advice);
  }

  /** Whether the field's values are tangent vectors, and not numbers. */
  default boolean isForVectors() {
    return supports(Probe.Operator.VECTOR);
  }

  /** The field itself at the points: its values, or its vectors. */
  default Probe probe(Points points) {
    return isForVectors() ? Probe.vectors(points) : Probe.values(points);
  }

  /** The defining equation in LaTeX, without delimiters. Empty if none is known. */
  default String formula() {
    return "";
  }

  /**
   * The prior covariances between the field at two sets of points.
   *
   * @return a matrix with a row for each point of x, and a column for each point of z. A vector
   *     field has one for each frame component of each point in turn
   * @throws BeltramiException if the points lie on another manifold, or if the matrix would not fit
   *     in memory
   */
  default DMatrixRMaj matrix(Points x, Points z) {
    return matrix(probe(x), probe(z));
  }

  /**
   * The prior covariance between a scalar field at one point and at each of many. Draw it to see
   * the kernel's shape.
   *
   * @param centre exactly one point
   * @return a covariance for each point of z
   * @throws BeltramiException if the centre is not one point, or if the kernel is of a vector field
   */
  default double[] around(Points centre, Points z) {
    if (centre.size() != 1) {
      throw new BeltramiException("The centre must be one point, not " + centre.size() + ".");
    }
    return matrix(Probe.values(z), Probe.values(centre)).data;
  }

  /**
   * Adds another kernel, which gives the covariance of the sum of two independent fields. Each
   * parameter is prefixed with the number of its term, as in {@code "2.variance"}.
   *
   * @throws BeltramiException if the kernels are on different manifolds
   */
  default Kernel plus(Kernel other) {
    return SumKernel.of(this, other);
  }

  /**
   * Adds kernels that have names. Each parameter is prefixed with the name of its term, as in
   * {@code "fine.variance"}.
   *
   * @param terms the kernels by name, which are taken in the map's order
   * @throws BeltramiException if there are none, if a name has a dot, or if they are on different
   *     manifolds
   */
  static Kernel sum(Map<String, ? extends Kernel> terms) {
    return SumKernel.named(terms);
  }

  /**
   * Multiplies two scalar kernels pointwise. Parameters are numbered as in {@link #plus}. A fit
   * learns only the first factor's variance, since the data determine only the product of the
   * variances.
   *
   * @throws BeltramiException if the kernels are on different manifolds, or if one is of a vector
   *     field
   */
  default Kernel times(Kernel other) {
    return ProductKernel.pointwise(this, other);
  }

  /**
   * Multiplies one kernel for each factor of a product manifold, such as space and time. Parameters
   * are numbered as in {@link #times}.
   *
   * @param product the product manifold
   * @param factors a scalar kernel on each of its factors, in their order
   * @throws BeltramiException if the kernels do not match the manifold's factors
   */
  static Kernel separable(Manifold product, Kernel... factors) {
    return ProductKernel.separable(product, List.of(factors));
  }

  /**
   * Looks up a parameter by name.
   *
   * @throws BeltramiException if there is none of this name. The message lists the names
   */
  default Parameter parameter(String name) {
    List<Parameter> all = parameters();
    return all.stream()
        .filter(parameter -> parameter.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new BeltramiException(
                    this
                        + " has no parameter \""
                        + name
                        + "\". It has "
                        + all.stream().map(Parameter::name).collect(Collectors.joining(", "))
                        + "."));
  }
}
