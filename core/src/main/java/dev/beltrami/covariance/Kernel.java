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

/** A covariance function with named parameters. Immutable and thread-safe. */
public interface Kernel extends Covariance {
  /** Where the field lives. */
  Manifold manifold();

  /** The parameters, with names that differ, in an order that does not change. */
  List<Parameter> parameters();

  /** This kernel with one parameter changed. */
  Kernel with(String parameter, double value);

  /** The derivative of this kernel in the logarithm of a parameter, or in an angle itself. */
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
   * About {@code count} functions Φ such that ΦΦᵀ, averaged over seeds, is exactly this kernel.
   * Prior samples are made from them. A kernel with a {@link #smoothBelow} may lack the variance
   * below that distance, or with few features below a larger one.
   */
  Features randomFeatures(int count, long seed);

  /**
   * At most {@code count} eigenfunctions, in whole levels, scaled so that ΦΦᵀ approximates this
   * kernel and has its variance. Only where the spectrum is discrete.
   */
  default Features features(int count) {
    throw new BeltramiException(
        this + " has no deterministic features. Use randomFeatures(count, seed).");
  }

  /** This kernel as a finite sum, if it is one. */
  default Optional<Expansion> expansion() {
    return Optional.empty();
  }

  /** The share of the untruncated kernel's variance that truncation leaves out, from 0 to 1. */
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
   * The distance below which truncation or discretisation makes samples smooth; zero if none does.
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

  /** Whether the field can be measured so. A rough field, for one, has no gradient. */
  default boolean supports(Probe.Operator operator) {
    return operator == Probe.Operator.VALUE;
  }

  /**
   * Fails unless the probe's points lie on this kernel's manifold and its operator is supported.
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
   * The covariances between the field at x, by rows, and at z. A vector field has a row or column
   * for each frame component of each point in turn.
   */
  default DMatrixRMaj matrix(Points x, Points z) {
    return matrix(probe(x), probe(z));
  }

  /** The covariance between a scalar field at one point and at each of many. */
  default double[] around(Points centre, Points z) {
    if (centre.size() != 1) {
      throw new BeltramiException("The centre must be one point, not " + centre.size() + ".");
    }
    return matrix(Probe.values(z), Probe.values(centre)).data;
  }

  /** The sum of two kernels. Parameters take their term's number: {@code "2.variance"}. */
  default Kernel plus(Kernel other) {
    return SumKernel.of(this, other);
  }

  /**
   * The sum of the kernels in the map's order. Parameters take their term's key: {@code
   * "fine.variance"}.
   */
  static Kernel sum(Map<String, ? extends Kernel> terms) {
    return SumKernel.named(terms);
  }

  /**
   * The pointwise product of two scalar kernels. Parameters take their term's number, and only the
   * first term's variance is learned, since a fit could not tell it from the other's.
   */
  default Kernel times(Kernel other) {
    return ProductKernel.pointwise(this, other);
  }

  /**
   * The product of one kernel on each factor of a product manifold, numbered as by {@link #times}.
   */
  static Kernel separable(Manifold product, Kernel... factors) {
    return ProductKernel.separable(product, List.of(factors));
  }

  /** The parameter of this name, or an error that lists the names. */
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
