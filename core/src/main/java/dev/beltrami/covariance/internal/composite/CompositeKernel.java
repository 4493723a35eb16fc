package dev.beltrami.covariance.internal.composite;

import dev.beltrami.BeltramiException;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * A kernel made of numbered or named terms, whose parameters are named like {@code "2.variance"}.
 */
abstract class CompositeKernel implements Kernel {
  final List<Kernel> terms;
  final List<String> labels;
  private final Manifold manifold;

  CompositeKernel(Manifold manifold, List<Kernel> terms, List<String> labels) {
    this.manifold = manifold;
    this.terms = List.copyOf(terms);
    this.labels = List.copyOf(labels);
  }

  static List<String> numbers(int count) {
    return IntStream.rangeClosed(1, count).mapToObj(String::valueOf).toList();
  }

  /** The same composition of other terms. */
  abstract Kernel withTerms(List<Kernel> others);

  /** The same composition of covariances. */
  abstract Covariance compose(List<? extends Covariance> parts);

  static Manifold sharedManifold(Kernel one, Kernel other) {
    if (!one.manifold().equals(other.manifold())) {
      throw new BeltramiException(
          "Kernels on "
              + one.manifold()
              + " and on "
              + other.manifold()
              + " cannot be combined. For a kernel on each factor of a product, use"
              + " Kernel.separable.");
    }
    if (one.isForVectors() != other.isForVectors()) {
      throw new BeltramiException(
          "A scalar and a vector kernel cannot be combined, as "
              + one
              + " and "
              + other
              + " would be. Combine scalar kernels first, and then project them.");
    }
    return one.manifold();
  }

  /** The term that a parameter belongs to. */
  final int termOf(String parameter) {
    String name = parameter(parameter).name();
    return labels.indexOf(name.substring(0, name.indexOf('.')));
  }

  /** A parameter's name within its term. */
  static String ownName(String parameter) {
    return parameter.substring(parameter.indexOf('.') + 1);
  }

  @Override
  public final Manifold manifold() {
    return manifold;
  }

  @Override
  public List<Parameter> parameters() {
    return IntStream.range(0, terms.size())
        .boxed()
        .flatMap(
            term ->
                terms.get(term).parameters().stream()
                    .map(parameter -> parameter.named(labels.get(term) + "." + parameter.name())))
        .toList();
  }

  @Override
  public final Kernel with(String parameter, double value) {
    List<Kernel> changed = new ArrayList<>(terms);
    int term = termOf(parameter);
    changed.set(term, terms.get(term).with(ownName(parameter), value));
    return withTerms(changed);
  }

  @Override
  public DMatrixRMaj distances(String parameter, Points x, Points z) {
    return terms.get(termOf(parameter)).distances(ownName(parameter), x, z);
  }

  @Override
  public final boolean supports(Probe.Operator operator) {
    return terms.stream().allMatch(term -> term.supports(operator));
  }

  @Override
  public final DMatrixRMaj matrix(Probe first, Probe second) {
    return compose(terms).matrix(first, second);
  }

  @Override
  public final double[] diagonal(Probe probe) {
    return compose(terms).diagonal(probe);
  }

  @Override
  public final Features combine(Probe anchors, DMatrixRMaj coefficients) {
    return compose(terms).combine(anchors, coefficients);
  }

  @Override
  public final double smoothBelow() {
    return terms.stream().mapToDouble(Kernel::smoothBelow).max().orElseThrow();
  }
}
